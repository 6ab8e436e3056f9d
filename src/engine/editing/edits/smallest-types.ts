import ts from "typescript";
import { breakdownsAround } from "../../analysis/capabilities/families";
import { best } from "../../basics/collections";
import { ancestryOf, isClass, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { isIdentifierName } from "../../reading/syntax/names";
import type { Imports, Spelling } from "./imports";
import { instanceBeside, instancesAbove, type Instance } from "./instances";
import { quote } from "./style";
import { angled } from "./type-parameters";

/** An intersection of existing types that has some members, and as few others as possible. */
export interface SmallestType {
  readonly members: ReadonlySet<string>;
  readonly contracts: readonly Contract[];
  /** The types to intersect. Adds the imports that they need. */
  write(): string[];
}

interface TypeChoice extends Instance {
  readonly members: ReadonlySet<string>;
  readonly spelling: Spelling;
}

/** Chooses the smallest type for one annotation, among the bases and capabilities of the types that it has now. */
export class SmallestTypes {
  private readonly candidates: TypeChoice[] = [];

  constructor(
    private readonly model: Model,
    imports: Imports,
    private readonly at: ts.Node,
    private readonly present: readonly Instance[],
    /** Use `Pick` even where named types would do. */
    private readonly picksOnly = false,
  ) {
    const instances = present.flatMap((instance) => instancesAbove(model, instance));
    const required = new Set(present.flatMap(({ contract }) => [...membersOf(model, contract).keys()]));
    for (const { contract } of present) {
      for (const { declared, optional } of breakdownsAround(model, contract).flatMap(
        (breakdown) => breakdown.capabilities,
      )) {
        const isPart =
          declared && !optional && [...membersOf(model, declared).keys()].every((name) => required.has(name));
        const beside =
          isPart && !instances.some((known) => known.contract === declared) && instanceBeside(declared, instances);
        if (beside) instances.push(beside);
      }
    }
    for (const instance of instances) {
      if (this.candidates.some(({ contract }) => contract === instance.contract)) continue;
      const spelling = imports.spell(instance.contract.declaration, at, false, present[0]?.contract.declaration);
      if (spelling)
        this.candidates.push({ ...instance, spelling, members: new Set(membersOf(model, instance.contract).keys()) });
    }
  }

  /** The smallest type with all of `needed` and none of `banned`. */
  covering(needed: ReadonlySet<string>, banned: ReadonlySet<string> = new Set()): SmallestType {
    const isPresent = ({ contract }: TypeChoice): boolean =>
      this.present.some((instance) => instance.contract === contract);
    const allowed = this.picksOnly
      ? []
      : this.candidates.filter(({ members }) => ![...banned].some((name) => members.has(name)));
    const isSmaller = (candidate: TypeChoice): boolean =>
      !isPresent(candidate) &&
      this.present.some(
        ({ contract }) => isClass(contract) || membersOf(this.model, contract).size > candidate.members.size,
      );
    // Choosing the present type again gains nothing, unless it is one part of an intersection.
    const usable = allowed.filter(
      (candidate) => this.present.length > 1 || isSmaller(candidate) || this.isCapability(candidate),
    );
    // The half breaks a tie in favour of an interface over a class.
    const size = ({ members, contract }: TypeChoice): number => members.size + (isClass(contract) ? 0.5 : 0);
    const smallestWith = (name: string | undefined): TypeChoice | undefined =>
      best(
        usable.filter(({ members }) => name === undefined || members.has(name)),
        (candidate) => -size(candidate),
      );

    const wanted = needed.size > 0 ? [...needed] : [undefined];
    const picked = [...needed].filter((name) => !smallestWith(name));
    const chosen = new Set(wanted.flatMap((name) => smallestWith(name) ?? []));
    const mixes = [...chosen].some((candidate) => this.isCapability(candidate));
    let named = picked.length > 0 && !mixes ? [] : this.withoutImplied([...chosen], needed);
    const picks = named.length > 0 ? picked : [...needed];
    const members = new Set([...named.flatMap((candidate) => [...candidate.members]), ...picks]);
    const whole =
      named.length > 1 &&
      allowed.find((candidate) => !isClass(candidate.contract) && isSameSet(candidate.members, members));
    if (whole) named = [whole];

    const spell = ({ spelling, args }: TypeChoice): string => spelling.use() + angled(args);
    const write = (): string[] => {
      const pick =
        picks.length > 0 && !whole
          ? [`Pick<${this.candidates.filter(isPresent).map(spell).join(" & ")}, ${this.keysOf(picks)}>`]
          : [];
      const types = [...named.map(spell), ...pick];
      return types.length > 0 ? types : ["object"];
    };
    return { members, contracts: named.map(({ contract }) => contract), write };
  }

  private isCapability({ contract }: TypeChoice): boolean {
    return breakdownsAround(this.model, contract).some(({ capabilities }) =>
      capabilities.some(({ declared }) => declared && ancestryOf(this.model, declared).includes(contract)),
    );
  }

  private withoutImplied(chosen: TypeChoice[], needed: ReadonlySet<string>): TypeChoice[] {
    for (const candidate of [...chosen].sort((a, b) => a.members.size - b.members.size)) {
      const others = chosen.filter((other) => other !== candidate);
      const isImplied = [...candidate.members].every(
        (name) => !needed.has(name) || others.some(({ members }) => members.has(name)),
      );
      if (isImplied && others.length > 0) chosen = others;
    }
    return this.candidates.filter((candidate) => chosen.includes(candidate));
  }

  private keysOf(names: readonly string[]): string {
    const order = this.present.flatMap(({ contract }) => [...membersOf(this.model, contract).keys()]);
    const key = (name: string): string => {
      const computed = /^\[(.*)\]$/.exec(name)?.[1];
      if (computed?.split(".").every(isIdentifierName)) return `typeof ${computed}`;
      return /^\d+$/.test(name) ? name : quote(this.at.getSourceFile(), name);
    };
    return [...names]
      .sort((a, b) => order.indexOf(a) - order.indexOf(b))
      .map(key)
      .join(" | ");
  }
}

export function isSameSet<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): boolean {
  return a.size === b.size && [...a].every((value) => b.has(value));
}

/** Joins types so that they can stand where `type` stands. */
export function intersectionAt(type: ts.TypeNode, parts: readonly string[]): string {
  const text = parts.join(" & ");
  const { parent } = type;
  const binds =
    [ts.isArrayTypeNode, ts.isTypeOperatorNode, ts.isUnionTypeNode, ts.isOptionalTypeNode].some((is) => is(parent)) ||
    (ts.isIndexedAccessTypeNode(parent) && parent.objectType === type);
  return binds && parts.length > 1 ? `(${text})` : text;
}
