import ts from "typescript";
import { annotationOf, clientIn, membersAskedBy, type Client } from "../../reading/contracts/clients";
import { Dependencies } from "../../reading/program/dependencies";
import { cached, type Model } from "../../reading/program/model";
import { returnsOwnTypeParameter, shapeKey, typesInside, type Shape, type Slot } from "../../reading/program/shapes";
import { propertyName, propertyOf } from "../../reading/program/symbols";
import { hasModifier, isPrivate } from "../../reading/syntax/declarations";
import { displayName } from "../../reading/syntax/names";
import { knownAt, type Answer } from "../flags/known-at-use";
import { stepsOf } from "./flow";
import { deepestShape, type Escape, type FlowStep } from "./steps";

/** Why a member is needed: a use here, or a flow to a place that needs it for the reason in `next`. */
export interface Reason {
  readonly node: ts.Node;
  readonly next?: Reason;
}

export interface Needs {
  readonly members: ReadonlyMap<string, Reason>;
  /** Set where nothing less than the declared type is known to be enough. */
  readonly escape?: Escape;
}

/** The choices that differ between describing code and planning an edit. */
export interface Policy {
  /** The members that a use can count on because of a check, without its client asking for them. */
  grants?(answer: Answer, subject: ts.Expression): Iterable<string>;
  /** Why a client must keep its type. */
  fixes?(client: Client): Escape | undefined;
  /** The steps that take the place of one, where the edit changes how the value flows. */
  rewrites?(step: FlowStep, from: Client | undefined): readonly FlowStep[];
  /** The members that a client will ask for, given those that it needs. */
  widens?(client: Client, needed: ReadonlySet<string>): Iterable<string>;
}

/** A slot and shape in the graph of flows. */
class SlotState implements Needs {
  readonly members = new Map<string, Reason>();
  readonly sources: { place: SlotState; step: FlowStep; granted: ReadonlySet<string> }[] = [];
  escape?: Escape;

  constructor(
    readonly slot: Slot,
    readonly shape: Shape,
    readonly client: Client | undefined,
  ) {}
}

/** Works out what clients need, through everything that they reach. Each place is visited once, however many ask. */
export class NeedsSolver {
  private readonly places = new Map<Slot, Map<string, SlotState>>();
  private readonly unexplored: SlotState[] = [];
  private readonly changed = new Set<SlotState>();
  /** One for all answers, since each uses the places that the others have explored. */
  private readonly dependencies = new Dependencies();
  /** Every client asked about or reached so far. */
  readonly clients: Client[] = [];

  constructor(
    private readonly model: Model,
    private readonly policy: Policy = {},
  ) {}

  needsOf(client: Client): Needs {
    return this.model.noteInto(this.dependencies, () => this.solve(client));
  }

  private solve(client: Client): Needs {
    const place = this.placeAt(client.slot, client.shape);
    for (let next = this.unexplored.pop(); next; next = this.unexplored.pop()) this.explore(next);
    for (const next of this.changed) {
      this.changed.delete(next);
      this.propagate(next);
    }
    return place;
  }

  private placeAt(slot: Slot, exact: Shape): SlotState {
    const shape = exact.map(({ kind }) => ({ kind }));
    const byShape = this.places.get(slot) ?? new Map<string, SlotState>();
    this.places.set(slot, byShape);
    let place = byShape.get(shapeKey(shape));
    if (!place) {
      byShape.set(shapeKey(shape), (place = new SlotState(slot, shape, clientIn(this.model, slot, shape))));
      this.unexplored.push(place);
      if (place.client) this.clients.push(place.client);
    }
    return place;
  }

  private explore(place: SlotState): void {
    const { model } = this;
    const { slot, shape, client } = place;
    model.checkCancelled();
    this.changed.add(place);
    if (ts.isFunctionLike(slot) && returnsOwnTypeParameter(model, slot)) return;
    const annotation = annotationOf(slot);
    if (annotation && (!client || !model.owns(slot))) {
      const types = typesInside(model, model.checker.getTypeFromTypeNode(annotation), shape);
      return this.take(place, { kind: "demand", types, node: slot });
    }
    if (shape.length > deepestShape)
      return this.take(place, { kind: "escape", node: slot, why: "is nested too deeply to follow" });
    place.escape = client && this.policy.fixes?.(client);
    if (place.escape) return;
    for (const step of stepsOf(model, slot, shape)) {
      for (const taken of this.policy.rewrites?.(step, client) ?? [step]) this.take(place, taken);
    }
  }

  private take(place: SlotState, step: FlowStep): void {
    const granted = this.grantedAt(step);
    if (step.kind === "escape") place.escape ??= step;
    else if (step.kind === "use") this.need(place, step.member, { node: step.node }, granted);
    else if (step.kind === "flow") {
      const target = this.placeAt(step.to, step.shape);
      target.sources.push({ place, step, granted });
      this.changed.add(target);
    } else {
      for (const type of step.types) {
        if (type.flags & ts.TypeFlags.Any) {
          place.escape ??= {
            kind: "escape",
            node: step.node,
            why: "becomes 'any' here, which hides what is used",
          };
        }
        const properties = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? type.getProperties() : [];
        const required = properties.filter((property) => !(property.flags & ts.SymbolFlags.Optional));
        // A type with only optional members still wants to have one in common.
        for (const property of required.length > 0 ? required : properties)
          this.need(place, propertyName(this.model, property), { node: step.node }, granted);
      }
    }
  }

  private grantedAt({ subject }: FlowStep): ReadonlySet<string> {
    if (!subject) return new Set();
    const { narrowed, answers } = knownAt(this.model, subject);
    return new Set([...narrowed, ...answers.flatMap((answer) => [...(this.policy.grants?.(answer, subject) ?? [])])]);
  }

  private need(place: SlotState, member: string, reason: Reason, granted: ReadonlySet<string>): void {
    if (granted.has(member) || place.members.has(member)) return;
    const { client } = place;
    if (client && isNonPublic(this.model, client, member)) {
      place.escape ??= { kind: "escape", node: reason.node, why: `needs the non-public member '${member}' here` };
    } else if (client && !membersAskedBy(this.model, client).has(member)) return;
    place.members.set(member, reason);
    this.changed.add(place);
  }

  private propagate(place: SlotState): void {
    const { client, members, escape } = place;
    const asked = new Map(members);
    const needed = new Set(members.keys());
    const all = client && (escape ? membersAskedBy(this.model, client) : this.policy.widens?.(client, needed));
    for (const member of all ?? []) if (!asked.has(member)) asked.set(member, { node: escape?.node ?? place.slot });

    for (const { place: source, step, granted } of place.sources) {
      for (const [member, next] of asked) this.need(source, member, { node: step.node, next }, granted);
      const inheritsEscape =
        escape && !source.escape && (!client || (granted.size === 0 && this.asksNoMore(source, client)));
      if (!inheritsEscape) continue;
      const why =
        escape.why.startsWith("reaches") || !client
          ? escape.why
          : `reaches '${displayName(place.slot)}', which ${escape.why}`;
      source.escape = { ...escape, why };
      this.changed.add(source);
    }
  }

  private asksNoMore(source: SlotState, target: Client): boolean {
    const asked = membersAskedBy(this.model, target);
    return (
      source.client !== undefined && [...membersAskedBy(this.model, source.client)].every((member) => asked.has(member))
    );
  }
}

function isNonPublic(model: Model, client: Client, member: string): boolean {
  const declaration = propertyOf(model, model.checker.getTypeFromTypeNode(client.type), member)?.valueDeclaration;
  return (
    declaration !== undefined && (isPrivate(declaration) || hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword))
  );
}

const plainSolver = cached((model) => new NeedsSolver(model));

/** What the compiler holds a client to today: a use under a flag check counts like any other. */
export function needsOf(model: Model, client: Client): Needs {
  return plainSolver(model).needsOf(client);
}

/** The places from a client to the use that makes it need a member. */
export function pathOf(reason: Reason): ts.Node[] {
  const path: ts.Node[] = [];
  for (let step: Reason | undefined = reason; step; step = step.next) path.push(step.node);
  return path;
}
