// Questions whose answers an editor keeps from one keystroke to the next, for as long as no edit touches their basis.
import type ts from "typescript";
import { aspects, Basis } from "./basis";
import { Pin } from "./facts";
import { cached, cachedPair, type Model } from "./model";

/** An object that belongs to one model, and that another can find again from a node. */
export interface Declared {
  readonly declaration: ts.Node;
  readonly findAgain: (model: Model, declaration: ts.Node) => unknown;
}

/** What a question can be about. */
type Subject = ts.Node | Declared | undefined;

class DeclaredPin extends Pin {
  readonly findAgain: Declared["findAgain"];

  constructor({ declaration, findAgain }: Declared) {
    super(declaration);
    this.findAgain = findAgain;
  }
}

let questionCount = 0;

/** As `cached`. The answer may hold plain data, nodes and contracts, and comes back as a copy. */
export function kept<K extends Subject, V>(compute: (model: Model, key: K) => V): (model: Model, key: K) => V {
  const id = String(questionCount++);
  return cached((model, key: K) => recall(model, key, id, () => compute(model, key)));
}

export function keptOnce<V>(compute: (model: Model) => V): (model: Model) => V {
  const answer = kept<undefined, V>(compute);
  return (model) => answer(model, undefined);
}

export function keptPair<K extends Subject, V>(
  compute: (model: Model, key: K, name: string) => V,
): (model: Model, key: K, name: string) => V {
  const id = questionCount++;
  return cachedPair((model, key: K, name: string) =>
    recall(model, key, `${id} ${name}`, () => compute(model, key, name)),
  );
}

/**
 * For what the checker says about a node. That holds until the node's own file is edited, or a type may have changed,
 * whatever was looked up for it. Those who ask note the node's name themselves.
 */
export function keptUntilEdited<K extends ts.Node, V>(
  compute: (model: Model, node: K) => V,
): (model: Model, node: K) => V {
  const question = String(questionCount++);
  return (model, node) => {
    const { facts } = model;
    if (!facts) return compute(model, node);
    const known = facts.get(node, question);
    if (known) return thawed(model, known.answer) as V;
    const answer = model.withoutNotes(() => compute(model, node));
    const pins: Pin[] = [];
    const basis = typesIn(model, node.getSourceFile());
    facts.add({ subject: new Pin(node), question, answer: frozen(answer, pins), pins, basis });
    return answer;
  };
}

const typesIn = cached((_model, { fileName }: ts.SourceFile): Basis => {
  const basis = new Basis();
  basis.note(aspects.text(fileName));
  basis.note(aspects.inferredTypes);
  return basis;
});

function recall<V>(model: Model, about: Subject, question: string, compute: () => V): V {
  const { facts } = model;
  if (!facts) return compute();
  const subject = about && isDeclared(about) ? about.declaration : about;
  const known = facts.get(subject, question);
  if (known) {
    model.restOn(known.basis);
    return thawed(model, known.answer) as V;
  }
  const basis = new Basis();
  const answer = model.noteInto(basis, compute);
  const pins: Pin[] = [];
  facts.add({ subject: subject && new Pin(subject), question, answer: frozen(answer, pins), pins, basis });
  return answer;
}

function frozen(answer: unknown, pins: Pin[]): unknown {
  return copyOf(answer, (value) => {
    const pin = isNode(value) ? new Pin(value) : isDeclared(value) ? new DeclaredPin(value) : undefined;
    if (pin) pins.push(pin);
    return pin;
  });
}

function thawed(model: Model, answer: unknown): unknown {
  return copyOf(answer, (value) =>
    value instanceof DeclaredPin ? value.findAgain(model, value.node) : value instanceof Pin ? value.node : undefined,
  );
}

/** A deep copy, in which `replace` has the first say about each object. */
function copyOf(root: unknown, replace: (value: object) => unknown): unknown {
  const copy = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(copy);
    if (value instanceof Set) return new Set([...value].map(copy));
    if (value instanceof Map) return new Map([...value].map(([key, one]) => [copy(key), copy(one)]));
    const replacement = replace(value);
    if (replacement) return replacement;
    // A type or a symbol would keep its checker alive, and mean nothing to the next one.
    if (Object.getPrototypeOf(value) !== Object.prototype) throw new Error("A kept answer must be plain data");
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, copy(one)]));
  };
  return copy(root);
}

function isNode(value: object): value is ts.Node {
  return "getSourceFile" in value;
}

function isDeclared(value: object): value is Declared {
  return "findAgain" in value;
}
