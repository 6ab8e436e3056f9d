// The guard of a capability that a split has declared. It keeps the type of its argument, and adds the capability.
import type ts from "typescript";
import type { Capability } from "../../analysis/capabilities/capabilities";
import type { CapabilityCheck } from "../../analysis/uses/capability-checks";
import { testedMembersOf } from "../../analysis/uses/presence-checks";
import { basesOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import type { Edit } from "../edits/edit";
import { instanceBeside, type Instance } from "../edits/instances";
import { SmallestTypes } from "../edits/smallest-types";
import { angled, constrainedText, typeParameterNames } from "../edits/type-parameters";
import { guardText, valueNameFor, type GuardSignature } from "./guard-text";
import type { Helper } from "./helper-placement";

type Guarded = Pick<CapabilityCheck, "capability" | "breakdown">;

export function guardHelper(
  edit: Edit,
  guarded: Guarded,
  declared: Contract,
  name: string,
  isExported: boolean,
): Helper {
  const { capability, breakdown } = guarded;
  const test = capability.flag
    ? { flag: capability.flag, contract: breakdown.contract }
    : { methods: testedMembersOf(edit.model, breakdown, capability) };
  return {
    name,
    isExported,
    text: (anchor, start) =>
      guardText(edit, anchor, start, guardSignature(edit, guarded, declared, anchor.parent), test),
  };
}

function guardSignature(
  edit: Edit,
  { capability, breakdown }: Guarded,
  declared: Contract,
  scope: ts.Node,
): GuardSignature {
  const { model } = edit;
  const value = valueNameFor(breakdown.contract);
  const spell = ({ contract, args }: Instance): string => {
    const spelling = edit.imports.spell(contract.declaration, scope, false, breakdown.contract.declaration);
    if (!spelling)
      throw new Refusal(`${contract.name} cannot be named in the file that needs the guard`, contract.declaration);
    return spelling.use() + angled(args);
  };

  const parameters = declared.declaration.typeParameters ?? [];
  const own: Instance = { contract: declared, args: typeParameterNames(declared.declaration) };
  const whole = instanceBeside(breakdown.contract, [own]);
  const { flag } = capability;
  const asked = new Set(flag ? [flag.question.member] : capability.members);
  const [base] = capability.optional ? [...basesOf(model, declared), breakdown.contract] : [];
  const container = [...asked].every((member) => membersOf(model, declared).has(member)) || !whole ? own : whole;
  const input = base
    ? spell(instanceBeside(base, [own]) ?? own)
    : new SmallestTypes(model, edit.imports, scope, [container])
        .covering(asked, new Set(capability.members))
        .write()
        .join(" & ");

  const target = spell(own);
  if (parameters.length === 0)
    return { typeParameters: [`T extends ${input}`], value, input: "T", output: `T & ${target}` };
  return {
    typeParameters: parameters.map((parameter) => constrainedText(parameter, (type) => type.getText())),
    value,
    input: carriesTypeArguments(model, capability) ? input : `${input} & Partial<${target}>`,
    output: base || container === own ? target : `${input} & ${target}`,
  };
}

/**
 * Whether a generic capability's type arguments can be inferred from the core. If not, clients keep it as a `Partial`.
 */
export function carriesTypeArguments(model: Model, { declared }: Capability): boolean {
  const count = (contract: Contract | undefined): number => contract?.declaration.typeParameters?.length ?? 0;
  return !declared || count(declared) <= count(basesOf(model, declared)[0]);
}
