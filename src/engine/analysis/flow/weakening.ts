import ts from "typescript";
import { clientIn, isGeneric, type Client } from "../../reading/contracts/clients";
import { isInjected } from "../../reading/contracts/injection";
import { cached, type Model } from "../../reading/program/model";
import { isField, readsOf, writesTo } from "../../reading/program/references";
import { isExported } from "../../reading/program/symbols";
import { isPrivate } from "../../reading/syntax/declarations";
import { displayName } from "../../reading/syntax/names";
import { hasBody, returnedExpressions } from "../../reading/syntax/nodes";
import { overloadsOf, stepsOf } from "./flow";
import { stepsFrom } from "./flow-expressions";
import { NeedsSolver, type Needs, type Policy } from "./needs";
import type { Escape, Flow, FlowStep } from "./steps";

/** Why a client's annotation cannot be changed at all. */
export function hardEscapeOf(model: Model, client: Client): Escape | undefined {
  const { slot } = client;
  if (!model.canEdit(slot)) return escapeAt(slot, "is declared in a file that cannot be edited");
  if (isInjected(model, slot)) return escapeAt(slot, "is decorated, so dependency injection may read its annotation");
  return undefined;
}

/** Why a client's annotation is left alone unless the user names it: code that is not in sight relies on it. */
export function softEscapeOf(model: Model, client: Client): Escape | undefined {
  const { slot } = client;
  if (ts.isFunctionLike(slot)) return escapeAt(slot.type ?? slot, "returns it to callers that may use every member");
  if (ts.isVariableDeclaration(slot) && isExported(model, slot))
    return escapeAt(slot, "is exported, so other packages may use every member");
  if (ts.isParameter(slot) && slot.parent.type && ts.isTypePredicateNode(slot.parent.type))
    return escapeAt(slot, "is narrowed by its own function");
  if (ts.isParameter(slot) && !overloadsOf(model, slot.parent).some(hasBody) && isExported(model, slot)) {
    return escapeAt(slot, "is part of an exported signature that other packages may implement");
  }
  if (isField(slot) && !isPrivate(slot) && isExported(model, slot) && readsOf(model, slot).length === 0) {
    return escapeAt(slot, "is a public field that only other packages read");
  }
  return undefined;
}

function escapeAt(node: ts.Node, why: string): Escape {
  return { kind: "escape", node, why };
}

/** The flows by which a function gives its parameter back, where a type parameter can say so. */
export const returnsOf = cached((model, client: Client): Flow[] => {
  const fn = client.slot.parent;
  if (!ts.isParameter(client.slot) || !canBeGeneric(client) || !hasBody(fn) || overloadsOf(model, fn).length > 1)
    return [];
  const flows = stepsOf(model, client.slot, []).filter((step): step is Flow => step.kind === "flow" && step.to === fn);
  const [first] = flows;
  if (!first || !fn.type) return flows;
  const result = clientIn(model, fn, first.shape);
  const returnsNothingElse = returnedExpressions(fn).every((returned) =>
    flows.some((flow) => flow.node === returned && !flow.maybe),
  );
  const sameType = result?.type.getText() === client.type.getText();
  return sameType && returnsNothingElse && writesTo(model, client.slot).length === 0 ? flows : [];
});

export function canBeGeneric(client: Client): boolean {
  const { slot } = client;
  if (!ts.isParameter(slot) || client.shape.length > 0 || slot.initializer || isGeneric(client)) return false;
  return !ts.isConstructorDeclaration(slot.parent) && !ts.isAccessor(slot.parent);
}

/** With a generic parameter, a value comes back at the call that passed it, and at no other. */
function throughGenerics(model: Model, step: FlowStep, from: Client | undefined): FlowStep[] {
  if (step.kind !== "flow") return [step];
  if (from && returnsOf(model, from).includes(step)) return [];
  if (ts.isFunctionLike(step.to) && !step.to.type && ts.isFunctionDeclaration(step.to) && isExported(model, step.to)) {
    return [
      escapeAt(step.node, `is returned here, which makes it part of the inferred type of '${displayName(step.to)}'`),
    ];
  }
  const { call, subject } = step;
  const target = call && clientIn(model, step.to, step.shape);
  if (!call || !target) return [step];
  const results = returnsOf(model, target).flatMap(({ shape }) =>
    stepsFrom(model, [{ kind: "carry", node: call, shape, subject }]),
  );
  return [step, ...results.flatMap((result) => throughGenerics(model, result, from))];
}

/** The rules for weakening clients. Those in `forced` are weakened though code out of sight may rely on their types. */
export function weakeningPolicy(model: Model, forced: ReadonlySet<Client> = new Set()): Policy {
  return {
    fixes: (client) => hardEscapeOf(model, client) ?? (forced.has(client) ? undefined : softEscapeOf(model, client)),
    rewrites: (step, from) => throughGenerics(model, step, from),
  };
}

const solver = cached((model) => new NeedsSolver(model, weakeningPolicy(model)));

/** What a client would have to ask for if it, and all that it reaches, asked for no more than they use. */
export function leastNeeds(model: Model, client: Client): Needs {
  return solver(model).needsOf(client);
}
