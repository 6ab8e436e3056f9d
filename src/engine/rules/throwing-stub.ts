import { canDocument, isDocumented } from "../analysis/notes/review";
import { rootOf } from "../analysis/stubs/failures";
import { inheritorsOf } from "../analysis/stubs/stub-kinds";
import { stubsOfAnyKindIn, type Stub } from "../analysis/stubs/stubs";
import { concreteLacking, implementersOf } from "../analysis/support/all-implementers";
import { contractsOver } from "../analysis/support/clues";
import { list, plural } from "../basics/wording";
import { abstractionObstacle } from "../editing/migration/abstract";
import { membersOf } from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import type { Severity } from "../reading/program/options";
import { displayName, nameNode } from "../reading/syntax/names";
import type { Evidence, Rule } from "./rule";
import { canRemove, deservesWarning } from "./stub-fixes";

export const throwingStub: Rule = {
  id: "throwing-stub",
  code: 990102,
  severity: "warning",
  summary: "A member throws or rejects on every path, though a contract promises it.",
  advice:
    "Remove it with remove-stubs, so that the implementer declares only what it has, or keep it with document-support.",
  manual: {
    details:
      "A warning for the kind `unsupported`. The kinds `todo` (not written yet), `abstract` (subclasses must override) and `default` (an optional feature of a base class) are info. So is a stub that a dependency's interface demands, one that no support note can describe, one in a null object, and an override of a working method that declares `never`. A stub that a [support note](libraries.md) names is a hint. So is the kind `intended`, whose names or message say that the error is its purpose, as in `onError` or `FailingTask`. Control flow finds the candidates, and wording chooses the kind. Throw helpers, rethrows, Proxy traps, an error that a working implementer gives too (no such key), a thrown response, and placeholders that are replaced at run time are not stubs.",
  },
  // A stub is one symptom of its contract's problem, so the cure for all of them comes first.
  menuFor: (fixes) => (fixes.includes("remove-stubs") ? ["migrate", ...fixes] : fixes),
  check: (model, file) =>
    stubsOfAnyKindIn(model, file).map((stub) => ({
      node: nameNode(stub.declaration),
      symbol: `${displayName(stub.owner)}.${stub.name}`,
      kind: stub.kind,
      severity: severityOf(model, stub),
      isDocumented: isDocumented(model, stub),
      message: messageOf(model, stub),
      related: evidenceFor(model, stub),
      fixes: [
        ...(stub.kind === "abstract" && !abstractionObstacle(model, stub) ? ["make-abstract"] : []),
        ...(canRemove(model, stub) ? ["remove-stubs"] : []),
        ...(canDocument(model, stub) ? ["document-support"] : []),
      ],
    })),
};

function severityOf(model: Model, stub: Stub): Severity | undefined {
  if (stub.kind === "intended") return "hint";
  return stub.kind === "unsupported" && deservesWarning(model, stub) ? undefined : "info";
}

function messageOf(model: Model, stub: Stub): string {
  const { name, kind } = stub;
  const owner = displayName(stub.owner);
  if (kind === "abstract")
    return `${owner}.${name} throws unless a subclass overrides it.${adviceOnAbstract(model, stub)}`;
  if (kind === "intended") return `${owner}.${name} always throws. Going by its words, that is what it is for.`;
  if (kind === "todo") return `${owner}.${name} is not written yet: it always throws.`;
  const problem =
    kind === "default"
      ? `${owner}.${name} throws in every subclass that does not override it.`
      : `${owner} does not support '${name}': it always throws.`;
  const [contract] = contractsOver(model, stub);
  const all = contract ? implementersOf(model, contract).filter(({ abstract }) => !abstract).length : 0;
  const working = contract ? all - concreteLacking(model, contract, name).length : 0;
  if (!contract || working === 0 || working === all)
    return stub.contracts[0] ? `${problem} ${stub.contracts[0].name} promises it.` : problem;
  return `${problem} ${working} of ${plural(all, "implementer")} of ${contract.name} ${working === 1 ? "supports" : "support"} it.`;
}

function adviceOnAbstract(model: Model, stub: Stub): string {
  const inheritors = inheritorsOf(model, stub.declaration).map(({ name }) => name);
  if (inheritors.length > 0) return ` ${list(inheritors)} ${inheritors.length === 1 ? "does" : "do"} not.`;
  return abstractionObstacle(model, stub) ? "" : " Make it abstract, so that the compiler checks this.";
}

function evidenceFor(model: Model, { contracts, name, failure }: Stub): Evidence[] {
  const contract = contracts.at(-1);
  const promise = contract && membersOf(model, contract).get(name)?.declarations[0];
  const thrown = rootOf(failure).site;
  return [
    ...(promise ? [{ node: nameNode(promise), message: `${contract.name} promises '${name}' here.` }] : []),
    { node: model.owns(thrown) ? thrown : failure.site, message: "It fails here." },
  ];
}
