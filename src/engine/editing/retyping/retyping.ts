import ts from "typescript";
import type { Answer } from "../../analysis/flags/known-at-use";
import { NeedsSolver } from "../../analysis/flow/needs";
import { originsOf } from "../../analysis/flow/type-origins";
import { canBeGeneric, weakeningPolicy } from "../../analysis/flow/weakening";
import { literalsGivenTo } from "../../analysis/proofs/inflow";
import { valueNamesIn } from "../../analysis/proofs/loading";
import {
  capabilityCheckAt,
  meansYes,
  mentionsAfter,
  type CapabilityCheck,
} from "../../analysis/uses/capability-checks";
import { isWorthNarrowing, narrowingReaches } from "../../analysis/uses/narrowing";
import { unique } from "../../basics/collections";
import { isGeneric, membersAskedBy, type Client } from "../../reading/contracts/clients";
import { isClass } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { memberName } from "../../reading/syntax/names";
import type { Edit } from "../edits/edit";
import { instanceOf, instancesOfClient } from "../edits/instances";
import { isSameSet, SmallestTypes, type SmallestType } from "../edits/smallest-types";
import { angled } from "../edits/type-parameters";
import { carriesTypeArguments } from "../refactoring-steps/capability-guard";
import { findGuard, keepElseBranch, type UsableGuard } from "./guards";
import { rewriteCheck } from "./rewrite-check";
import { ClientWriter } from "./rewrite-client";

/** What to weaken and narrow. The clients that their values flow to are weakened too. */
export interface RetypeRequest {
  readonly clients: readonly Client[];
  /** Clients that the user named, which are weakened though code out of sight may rely on their types. */
  readonly forced?: readonly Client[];
  /** Checks that become guards whatever happens to their subjects' types. */
  readonly checks?: readonly CapabilityCheck[];
  /** Other checks that may become guards, where that lets a client ask for less. */
  readonly narrows?: (check: CapabilityCheck) => boolean;
  readonly picksOnly?: boolean;
  /** A later step may still weaken the subject, so do not report that it keeps its type. */
  readonly isEarly?: boolean;
}

/** The new type of every client that a request reaches, and the checks that have to narrow for it. */
export class Retyping {
  private readonly model: Model;
  private readonly solver: NeedsSolver;
  private readonly types = new Map<Client, SmallestTypes>();
  private readonly guards = new Map<CapabilityCheck, UsableGuard | undefined>();
  private readonly relied = new Set<CapabilityCheck>();

  constructor(
    private readonly edit: Edit,
    private readonly request: RetypeRequest,
  ) {
    this.model = edit.model;
    this.solver = new NeedsSolver(edit.model, {
      ...weakeningPolicy(edit.model, new Set(request.forced)),
      grants: (answer, subject) => this.grants(answer, subject),
      widens: (client, needed) => this.smallestFor(client, needed).members,
    });
    for (const client of request.clients) this.solver.needsOf(client);
  }

  /** The clients that could ask for less, each with the members that it needs. */
  get reached(): { client: Client; needed: ReadonlySet<string> }[] {
    return this.solver.clients.flatMap((client) => {
      const { members, escape } = this.solver.needsOf(client);
      return escape ? [] : [{ client, needed: new Set(members.keys()) }];
    });
  }

  get checks(): CapabilityCheck[] {
    const needed = [...this.relied].filter((check) => this.subjectLoses(check));
    return [...new Set([...(this.request.checks ?? []), ...needed])];
  }

  guardFor(check: CapabilityCheck): UsableGuard | undefined {
    if (!this.guards.has(check)) this.guards.set(check, findGuard(this.edit, check));
    return this.guards.get(check);
  }

  /** The client's new type; undefined where it keeps the one that it has. */
  resultFor(client: Client): SmallestType | undefined {
    if (!this.solver.clients.includes(client)) return undefined;
    const { members, escape } = this.solver.needsOf(client);
    if (escape) return undefined;
    const smallest = this.smallestFor(client, new Set(members.keys()));
    const leavesClass =
      client.parts.some(({ contract }) => isClass(contract) && !smallest.contracts.includes(contract)) &&
      smallest.contracts.length > 0;
    return isSameSet(smallest.members, membersAskedBy(this.model, client)) && !leavesClass ? undefined : smallest;
  }

  write(): void {
    const { checks } = this;
    for (const check of checks) {
      const usable = this.guardFor(check);
      if (!usable) throw new Refusal(`No guard for ${check.capability.name} can be named here`, check.check.node);
      rewriteCheck(this.edit, check, usable.spelling.use());
      if (check.capability.optional || this.subjectLoses(check)) continue;
      if (mentionsAfter(this.model, check).some(({ answer }) => !meansYes(check, answer)))
        keepElseBranch(this.edit, usable, check);
      if (!this.request.isEarly)
        this.edit.note(
          `'${check.check.subject.getText()}' keeps its type, so its use without the check still compiles.`,
        );
    }
    const writer = new ClientWriter(this.edit);
    for (const client of this.solver.clients) {
      const smallest = this.resultFor(client);
      if (!smallest) continue;
      if (smallest.members.size === 0 && ts.isFunctionLike(client.slot))
        throw new Refusal(`The result of '${client.name}' would be left with no member at all`, client.type);
      // A type parameter accepts a literal with more members than its constraint names.
      const excess = canBeGeneric(client)
        ? this.literalMembers(client).filter(({ names }) => names.some((name) => !smallest.members.has(name)))
        : [];
      writer.write(
        client,
        [...smallest.write(), ...this.partials(client, smallest, checks)],
        excess.map(({ literal }) => literal),
      );
    }
    writer.finish();
  }

  private grants(answer: Answer, subject: ts.Expression): readonly string[] {
    const check = answer.at === answer.check.node ? capabilityCheckAt(this.model, answer.at) : undefined;
    if (
      !check ||
      check.capability.optional ||
      !meansYes(check, answer) ||
      !narrowingReaches(this.model, answer, subject)
    )
      return [];
    if (
      !this.request.checks?.includes(check) &&
      !(this.request.narrows?.(check) && isWorthNarrowing(this.model, check))
    )
      return [];
    this.relied.add(check);
    return check.capability.members;
  }

  private subjectLoses({ check, capability }: CapabilityCheck): boolean {
    return originsOf(this.model, check.subject).some((client) => {
      const smallest = this.resultFor(client);
      return smallest !== undefined && !capability.members.every((member) => smallest.members.has(member));
    });
  }

  private smallestFor(client: Client, needed: ReadonlySet<string>): SmallestType {
    const asked = membersAskedBy(this.model, client);
    const wanted = new Set(needed);
    if (!canBeGeneric(client))
      for (const { names } of this.literalMembers(client)) for (const name of names) wanted.add(name);
    for (const check of [...this.relied, ...(this.request.checks ?? [])]) {
      if (originsOf(this.model, check.check.subject).includes(client))
        for (const member of this.guardFor(check)?.asks ?? []) wanted.add(member);
    }
    return this.typesFor(client).covering(new Set([...wanted].filter((member) => asked.has(member))));
  }

  private typesFor(client: Client): SmallestTypes {
    let types = this.types.get(client);
    if (!types) {
      const present = client.parts.map(({ contract, reference }) => instanceOf(contract, reference));
      types = new SmallestTypes(
        this.model,
        this.edit.imports,
        client.type,
        present,
        this.request.picksOnly || this.mustKeepImport(client),
      );
      this.types.set(client, types);
    }
    return types;
  }

  /**
   * Under `verbatimModuleSyntax`, removing an import changes the JavaScript, and `noUnusedLocals` forbids leaving it
   * unused.
   */
  private mustKeepImport({ parts, type }: Client): boolean {
    const { verbatimModuleSyntax, noUnusedLocals } = this.model.program.getCompilerOptions();
    if (!verbatimModuleSyntax || !noUnusedLocals) return false;
    return parts.some(({ reference: { typeName } }) => {
      const [imported] = this.model.checker.getSymbolAtLocation(typeName)?.declarations ?? [];
      const isEmitted =
        imported && ts.findAncestor(imported, ts.isImportClause) && !ts.isTypeOnlyImportOrExportDeclaration(imported);
      return isEmitted && !valueNamesIn(type.getSourceFile()).has(typeName.getText());
    });
  }

  private literalMembers(client: Client): { literal: ts.ObjectLiteralExpression; names: string[] }[] {
    const literals = isGeneric(client) ? [] : literalsGivenTo(this.model, client);
    return literals.map((literal) => ({
      literal,
      names: literal.properties.flatMap((property) => memberName(property) ?? []),
    }));
  }

  /** Keeps the type arguments of a generic capability that the client now reaches only through a guard. */
  private partials(client: Client, smallest: SmallestType, checks: readonly CapabilityCheck[]): string[] {
    const own = checks.filter(
      ({ capability, check }) =>
        !carriesTypeArguments(this.model, capability) && originsOf(this.model, check.subject).includes(client),
    );
    const above = instancesOfClient(this.model, client);
    return unique(own.flatMap(({ capability }) => capability.declared ?? [])).flatMap((declared) => {
      const instance = above.find(({ contract }) => contract === declared);
      const name =
        instance &&
        !smallest.contracts.includes(declared) &&
        this.edit.imports.spell(declared.declaration, client.type, false)?.use();
      return name ? [`Partial<${name}${angled(instance.args)}>`] : [];
    });
  }
}
