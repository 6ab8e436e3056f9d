import type ts from "typescript";
import { once } from "../../basics/memo";
import type { Shape, Slot } from "../../reading/program/shapes";

/** Ends the nesting that a loop such as `x = [x]` makes. A promise of a map of lists is three deep. */
export const deepestShape = 4;

interface StepBase {
  /** Where it happens. */
  readonly node: ts.Node;
  /** The mention of the value that checks on the way would have to name. */
  readonly subject?: ts.Expression;
  /** Set where the value is only one of several that may take this step, as in `a ? b : c`. */
  readonly maybe?: boolean;
}

export interface Use extends StepBase {
  readonly kind: "use";
  readonly member: string;
}

export interface Flow extends StepBase {
  readonly kind: "flow";
  readonly to: Slot;
  readonly shape: Shape;
  /** The call that passes it, where `to` is a parameter. */
  readonly call?: ts.CallExpression | ts.NewExpression;
}

/** The value has to fit a type that cannot be looked behind. */
export interface Demand extends StepBase {
  readonly kind: "demand";
  readonly types: readonly ts.Type[];
}

/** What happens to the value from here on is unknown. */
export interface Escape extends StepBase {
  readonly kind: "escape";
  /** Completes "'stream' …". */
  readonly why: string;
}

/** One thing that happens to a value. */
export type FlowStep = Use | Flow | Demand | Escape;

/** A value on its way out through the expressions around it. */
export interface Carried {
  readonly node: ts.Expression;
  readonly shape: Shape;
  readonly subject?: ts.Expression;
  readonly maybe?: boolean;
}

/** What the expression around a value does with it: it takes steps, or carries the value further out. */
export type Transition = FlowStep | ({ readonly kind: "carry" } & Carried);

export function carry(from: Carried, node: ts.Expression, shape = from.shape, maybe = false): Transition {
  return { kind: "carry", node, shape, subject: from.subject, maybe: from.maybe || maybe };
}

export function use(from: Carried, member: string, node: ts.Node): Use {
  return { kind: "use", member, node, subject: from.subject, maybe: from.maybe };
}

export function flow(from: Carried, to: Slot, shape = from.shape, maybe = false): Flow {
  return { kind: "flow", to, shape, node: from.node, subject: from.subject, maybe: from.maybe || maybe };
}

/** The types are worked out when they are read. A search for crashes never does. */
export function demand(from: Carried, typesOf: () => readonly ts.Type[]): Demand {
  const types = once(typesOf);
  return {
    kind: "demand",
    get types() {
      return types();
    },
    node: from.node,
    subject: from.subject,
  };
}

export function escape(from: Carried, why: string): Escape {
  return { kind: "escape", why, node: from.node, subject: from.subject };
}
