import ts from "typescript";
import type { Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { spellingsInProject } from "../../reading/program/references";
import { isIdentifierName, lastName } from "../../reading/syntax/names";
import { plainNamesFor, standInFor } from "./group-names";
import type { Group } from "./groups";

/** Globals of other platforms, which a project may not load but its users may. */
const wellKnown = new Set("ReadableStream WritableStream Transferable Disposable AsyncDisposable Iterable".split(" "));

/** Hands out names that clash with nothing in the project, and with no global. */
export class Namer {
  private readonly given = new Set<string>();

  constructor(private readonly model: Model) {}

  /** The first free name of `ideas`, else the first with a number. */
  take(ideas: readonly string[], near: ts.Node): string {
    const valid = ideas.filter(isIdentifierName);
    let name = valid.find((idea) => this.isFree(idea, near));
    for (let count = 2; name === undefined; count++) {
      const numbered = `${valid[0] ?? "Capability"}${count}`;
      if (this.isFree(numbered, near)) name = numbered;
    }
    this.given.add(name);
    return name;
  }

  /** A plain name for a group, else a stand-in. `isPart` says that every implementer has its members. */
  takeFor(contract: Contract, group: Group, isPart = false): { name: string; needsName: boolean } {
    const plain = goodNameIdeas(contract, group, isPart);
    const standIn =
      splitPrefix(contract.name)[0] + standInFor({ contract, group, subject: subjectOf(contract), isPart });
    const name = this.take([...plain, standIn], contract.declaration);
    return { name, needsName: !plain.includes(name) };
  }

  isFree(name: string, near: ts.Node): boolean {
    if (this.given.has(name) || wellKnown.has(name)) return false;
    this.model.note(name);
    if (this.model.checker.resolveName(name, near, ts.SymbolFlags.All, false)) return false;
    // A name declared in another file could meet this one in a barrel, or in a file that needs both.
    return !spellingsInProject(this.model, name).some((spelling) => {
      const { parent } = spelling;
      const isProperty =
        ts.isClassElement(parent) ||
        ts.isTypeElement(parent) ||
        ts.isEnumMember(parent) ||
        ts.isPropertyAssignment(parent);
      return ts.isIdentifier(spelling) && !isProperty && lastName(parent) !== spelling;
    });
  }
}

/** The `I` of `IStream`, and the rest. */
export function splitPrefix(name: string): [string, string] {
  return /^I\p{Lu}\p{Ll}/u.test(name) ? ["I", name.slice(1)] : ["", name];
}

export function coreNameIdeas(contract: Contract): string[] {
  return [`${contract.name}Core`, `${contract.name}Base`];
}

/** The names that say what a group is about. With none, the user should name it. */
export function goodNameIdeas(contract: Contract, group: Group, isPart: boolean): string[] {
  const [prefix] = splitPrefix(contract.name);
  return plainNamesFor({ contract, group, subject: subjectOf(contract), isPart })
    .filter(isIdentifierName)
    .map((name) => prefix + name);
}

/** A contract's name without `Abstract`, `Base` or `I`. */
export function subjectOf(contract: Contract): string {
  const [, named] = splitPrefix(contract.name);
  return isIdentifierName(named) ? named.replace(/^(Abstract|Base)(?=\p{Lu})|(?<=.)(Base|Interface)$/u, "") : "";
}
