import type ts from "typescript";
import type { Breakdown } from "../../analysis/capabilities/capabilities";
import { lacks, supportOf } from "../../analysis/support/support";
import { groupBy } from "../../basics/collections";
import { basesOf, membersOf, subclassesOf, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import type { ImplementerNode } from "../../reading/contracts/implementers";
import type { Draft } from "../drafts/draft";
import { changeHeritage } from "../edits/heritage";
import { inheritedInstancesOf } from "../edits/instances";
import { angled } from "../edits/type-parameters";
import { contractIn } from "../refactoring-steps/relocation";

/** Adds `implements` to each class that has all the optional methods of a new capability. */
export function declareOptional(draft: Draft, breakdowns: readonly Breakdown[]): Draft {
  const optional = breakdowns.flatMap(({ contract, capabilities }) =>
    capabilities.filter((one) => one.optional && !one.declared).map((capability) => ({ contract, capability })),
  );
  if (optional.length === 0) return draft;
  return draft.step((edit) => {
    const { model } = edit;
    const gains = optional.flatMap(({ contract: earlier, capability: { name, members } }) => {
      const contract = contractIn(draft, earlier.declaration);
      const declared = subtypesOf(model, contract).find((subtype) => subtype.name === name);
      const isRequired = (type: Contract, member: string): boolean =>
        membersOf(model, type).get(member)?.optional === false;
      const having = subclassesOf(model, contract).filter((type) =>
        members.every(
          (member) => isRequired(type, member) && !lacks(supportOf(model, type.declaration as ImplementerNode, member)),
        ),
      );
      return having
        .filter((type) => !basesOf(model, type).some((base) => having.includes(base)))
        .filter(({ declaration }) => model.canEdit(declaration) && !model.isInTest(declaration))
        .flatMap((type) => (declared ? [{ type, contract, declared }] : []));
    });
    for (const [type, own] of groupBy(gains, (gain) => gain.type)) {
      const node = type.declaration as ts.ClassLikeDeclaration;
      const inherited = inheritedInstancesOf(model, node);
      const added = own.flatMap(({ contract, declared }) => {
        const base = inherited.find((one) => one.contract === contract);
        const spelling = edit.imports.spell(declared.declaration, node, false, contract.declaration);
        return base && spelling ? [spelling.use() + angled(base.args)] : [];
      });
      changeHeritage(edit, node, [], added);
    }
  });
}
