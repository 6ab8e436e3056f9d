// Questions whose answers an editor keeps from one keystroke to the next, for as long as no edit touches their dependencies.
import type ts from "typescript";
import { displayName } from "../syntax/names";
import { nodeKey } from "../syntax/nodes";
import { aspects, Dependencies } from "./dependencies";
import { Pin, type Fact, type Facts } from "./facts";
import { cached, type Model } from "./model";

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

/**
 * What an edit does to a fact.
 * - `dropped`: it goes when an edit touches a name that was looked up for it.
 * - `compared`: for a cheap answer that expensive ones are built on, and that most edits leave as it is. It is worked out
 *   again at once, and the others are dropped only if it differs. So whoever reads the code at one of its nodes has to
 *   note that for itself.
 * - `typed`: for what the checker says about a node. That holds until the node's own file is edited, or a type may have
 *   changed, whatever was looked up for it. Those who ask note the node's name themselves.
 */
type Keeping = "dropped" | "compared" | "typed";

type Ask = (model: Model, subject?: Subject, name?: string) => unknown;

/** Every kept question, at the number that stands for it in facts. */
const questions: Ask[] = [];

/** As `cached`. The answer may hold plain data, nodes and contracts, and comes back as a copy. */
export function kept<Keys extends [subject?: Subject, name?: string], V>(
  compute: (model: Model, ...keys: Keys) => V,
  keeping: Keeping = "dropped",
): (model: Model, ...keys: Keys) => V {
  const id = String(questions.length);
  const ask = cached((model, ...keys: Keys) => {
    const [subject, name] = keys;
    return recall(model, subject, name === undefined ? id : `${id} ${name}`, keeping, () => compute(model, ...keys));
  });
  questions.push(ask as unknown as Ask);
  return ask;
}

const typesIn = cached((_model, { fileName }: ts.SourceFile): Dependencies => {
  const dependencies = new Dependencies();
  dependencies.add(aspects.text(fileName));
  dependencies.add(aspects.inferredTypes);
  return dependencies;
});

function recall<V>(model: Model, about: Subject, question: string, keeping: Keeping, compute: () => V): V {
  const { facts } = model;
  if (!facts) return compute();
  const subject = about && isDeclared(about) ? about.declaration : about;
  const known = facts.get(subject, question);
  const types = keeping === "typed" && subject ? typesIn(model, subject.getSourceFile()) : undefined;
  const dependencies = known?.dependencies ?? types ?? new Dependencies();
  const outcome = keeping === "compared" ? aspects.outcome(question, subject ? displayName(subject) : "") : undefined;
  const answer = known
    ? (restored(model, known.answer) as V)
    : model.noteApart(types ? undefined : dependencies, compute);
  if (!known) facts.add({ ...factOf(about, question, answer, dependencies), outcome });
  if (!types) model.dependOn(outcome ?? dependencies.shortest);
  return answer;
}

/** Asks the doubted questions again. False at the first new answer, after which the model may hold stale ones. */
export function settleDoubts(model: Model, facts: Facts): boolean {
  for (let fact = facts.doubted.at(-1); fact; fact = facts.doubted.at(-1)) {
    const [id = "", ...name] = fact.question.split(" ");
    const answer = questions[Number(id)]?.(
      model,
      restored(model, fact.subject) as Subject,
      name.length > 0 ? name.join(" ") : undefined,
    );
    facts.doubted.pop();
    if (fingerprintOf(answer) === fingerprintOf(restored(model, fact.answer))) continue;
    facts.drop(new Set([fact.outcome ?? ""]));
    return false;
  }
  return true;
}

/** The same text for answers that are equal, whatever the order in their sets and maps. */
function fingerprintOf(answer: unknown): string | undefined {
  const plain = copyOf(answer, (value) =>
    isNode(value) ? nodeKey(value) : isDeclared(value) ? nodeKey(value.declaration) : undefined,
  );
  const inOrder = (_key: string, value: unknown): unknown =>
    value instanceof Set || value instanceof Map
      ? [...value].map((one: unknown) => JSON.stringify(one, inOrder)).sort()
      : value;
  return JSON.stringify(plain, inOrder);
}

function factOf(about: Subject, question: string, answer: unknown, dependencies: Dependencies): Fact {
  const pins: Pin[] = [];
  const frozen = copyOf(answer, (value) => {
    const pin = pinOf(value);
    if (pin) pins.push(pin);
    return pin;
  });
  return { subject: about && pinOf(about), question, answer: frozen, pins, dependencies };
}

function pinOf(value: object): Pin | undefined {
  return isNode(value) ? new Pin(value) : isDeclared(value) ? new DeclaredPin(value) : undefined;
}

function restored(model: Model, answer: unknown): unknown {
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
