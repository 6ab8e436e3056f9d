import { pendingCapabilities, type Breakdown } from "../analysis/capabilities/capabilities";
import { oversized } from "../analysis/capabilities/oversized";
import { stubsAsEvidence } from "../analysis/capabilities/stub-evidence";
import { usagesOf } from "../analysis/capabilities/usages";
import { canDocument, isDocumented } from "../analysis/notes/review";
import { implementersOf } from "../analysis/support/all-implementers";
import { lacks, supportOf } from "../analysis/support/support";
import { unique } from "../basics/collections";
import { list, plural, quoted } from "../basics/wording";
import { contractsIn, membersOf, publicMembersOf } from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import { displayName, nameNode, qualifiedName } from "../reading/syntax/names";
import { canMigrate } from "../refactorings/migrate";
import type { Evidence, Report, Rule } from "./rule";
import { deservesWarning, isHeldByUses } from "./stub-fixes";

export const oversizedInterface: Rule = {
  id: "oversized-interface",
  code: 990101,
  severity: "warning",
  summary: "A contract promises more than its implementers give, or than its clients want.",
  advice: "Split it with split-interface, or go all the way with migrate.",
  manual: {
    details:
      'A warning where stubs show that a capability is missing for good, until they are gone, [documented](libraries.md) or silenced: a split alone does not end it. Unfinished stubs ("not implemented", TODO) do not count, nor do those of a base class that no object in use is left with. It is info where the evidence is a null object, a flag over conditional members, members that are filled with placeholders, a pile of optional methods with presence checks (`minOptionalMethods`), or clients that use a large interface in separate parts (`minMembers`). Option bags, records, event maps, visitors and hooks that are only called with `?.` are never reported.',
  },
  check: (model, file) =>
    contractsIn(model, file).flatMap((contract): Report[] => {
      const breakdown = contract.declaration.getSourceFile() === file && oversized(model, contract);
      if (!breakdown) return [];
      const names = pendingCapabilities(model, breakdown).map(({ name, needsName, members }) =>
        needsName ? `${members.length > 1 ? "the group of " : ""}'${members[0]}'` : name,
      );
      const { problem, related } = evidenceFor(model, breakdown);
      const stubs = stubsAsEvidence(model, breakdown);
      const isStuck =
        !canMigrate(model, contract) || (stubs.length > 0 && stubs.every((stub) => isHeldByUses(model, stub)));
      const undocumented = stubs.filter((stub) => !isDocumented(model, stub));
      const fixes = [
        ...(names.length > 0 ? ["split-interface"] : []),
        ...(isStuck ? [] : ["migrate"]),
        ...(undocumented.some((stub) => canDocument(model, stub)) ? ["document-support"] : []),
      ];
      const advice =
        names.length > 0
          ? `Split off ${list(names)}`
          : isStuck
            ? "No refactoring can remove that, so document it or change it by hand"
            : "Migrate it, so that each declares only what it has";
      // A split leaves the stubs where they are, so it alone would not end a warning.
      const isFault =
        undocumented.some((stub) => deservesWarning(model, stub)) && fixes.some((id) => id !== "split-interface");
      return [
        {
          node: nameNode(contract.declaration),
          symbol: qualifiedName(contract.declaration),
          message: `${contract.name} ${problem}. ${advice}.`,
          related,
          fixes: model.canEdit(file) ? fixes : [],
          severity: isFault ? undefined : "info",
          isDocumented: stubs.length > 0 && undocumented.length === 0,
        },
      ];
    }),
};

function evidenceFor(model: Model, breakdown: Breakdown): { problem: string; related: Evidence[] } {
  const { contract, evidence, capabilities } = breakdown;
  const implementers = implementersOf(model, contract);
  const stubs = stubsAsEvidence(model, breakdown);
  if (stubs.length > 0) {
    const owners = unique(stubs.map(({ owner }) => owner)).map(displayName);
    return {
      problem: `promises more than its implementers give: ${list(unique(owners))} ${owners.length === 1 ? "has" : "have"} ${plural(stubs.length, "member")} that only ${stubs.length === 1 ? "throws" : "throw"}`,
      related: stubs.map(({ declaration, owner, name }) => ({
        node: nameNode(declaration),
        message: `${displayName(owner)}.${name} always throws.`,
        symbol: `${displayName(owner)}.${name}`,
      })),
    };
  }
  if (evidence === "parts") {
    const usages = usagesOf(model, contract);
    const most = Math.max(...usages.map(({ members }) => members.length));
    return {
      problem: `has ${plural(publicMembersOf(model, contract).length, "member")}, and none of its ${usages.length} clients uses more than ${most}`,
      related: usages.map(({ client, members }) => ({
        node: nameNode(client.slot),
        message: `'${client.name}' uses ${quoted(members)}.`,
      })),
    };
  }
  if (evidence === "placeholders") return placeholderEvidence(model, breakdown);
  const members = capabilities.flatMap((capability) => capability.members);
  const related = implementers.flatMap(({ node, name }): Evidence[] => {
    const missing = members.filter((member) =>
      evidence === "optional"
        ? lacks(supportOf(model, node, member))
        : supportOf(model, node, member).level !== "implemented",
    );
    const what = evidence === "optional" ? "lacks" : "does not always support";
    return missing.length > 0 ? [{ node: nameNode(node), message: `${name} ${what} ${quoted(missing)}.` }] : [];
  });
  const declared = members.flatMap((name) => membersOf(model, contract).get(name)?.declarations.slice(0, 1) ?? []);
  const flags = quoted(capabilities.flatMap(({ flag }) => flag?.name ?? []));
  return {
    problem:
      evidence === "optional"
        ? `has ${plural(members.length, "optional method")} that callers must test for`
        : `has members that work only after a check of ${flags}`,
    related:
      related.length > 0
        ? related
        : declared.map((member) => ({ node: nameNode(member), message: `'${displayName(member)}' may be missing.` })),
  };
}

function placeholderEvidence(
  model: Model,
  { contract, capabilities }: Breakdown,
): { problem: string; related: Evidence[] } {
  const required = capabilities.flatMap(({ members, optional }) => (optional ? [] : members));
  const placeholders = unique(
    implementersOf(model, contract).flatMap(({ node }) =>
      required.flatMap((name) => {
        const { level, declaration } = supportOf(model, node, name);
        return level === "noop" && declaration ? [declaration] : [];
      }),
    ),
  );
  const optional = capabilities.flatMap((capability) => (capability.optional ? capability.members : []));
  const more = optional.length > 0 ? `, and has ${plural(optional.length, "optional method")}` : "";
  return {
    problem: `demands ${quoted(unique(placeholders.map(displayName)))} of implementers that only fill in a placeholder${more}`,
    related: placeholders.map((member) => ({
      node: nameNode(member),
      message: `${displayName(member.parent)}.${displayName(member)} is a placeholder.`,
    })),
  };
}
