import ts from "typescript";
import { overloadsOf } from "../analysis/flow/flow";
import { NeedsSolver } from "../analysis/flow/needs";
import { weakeningPolicy } from "../analysis/flow/weakening";
import { functionAt, parameterAt } from "../analysis/uses/cursor";
import { excessWidthOf, guardedNeeds, wideParametersIn } from "../analysis/uses/width";
import { quoted } from "../basics/wording";
import { Edit } from "../editing/edits/edit";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import { refusalFrom } from "../editing/refactoring-steps/refusals";
import type { Builder } from "../editing/refactoring-steps/run";
import { retype } from "../editing/retyping";
import { Retyping } from "../editing/retyping/retyping";
import { clientsIn, type Client } from "../reading/contracts/clients";
import { membersOf } from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";

export const intersectionParameter: Refactoring = {
  id: "intersection-parameter",
  title: "Extract intersection parameter",
  target: "a parameter typed as an interface or class, or a function that has one",
  manual: {
    details:
      "Changes a parameter's type to just the capabilities that the function uses. The parameters, variables and fields that the value reaches are weakened with it. A parameter that is returned, or given an object literal, gets a generic constraint. A type that the project does not own is replaced with its super-interfaces, or else with a `Pick`. The JavaScript stays the same, so a capability that is used only under a flag check stays until `narrow-check` removes it.",
    example: `
export function first(stream: Stream): number {
  return stream.read();
}
`,
    target: "first.stream",
  },
  at(model, node, asked) {
    const parameter = parameterAt(node);
    const parameters = parameter ? [parameter] : asked ? (functionAt(node)?.parameters ?? []) : [];
    const clients = parameters.flatMap((candidate) => clientsIn(model, candidate).slice(0, 1));
    const wide = clients.filter((client) => excessWidthOf(model, client));
    return (wide.length > 0 || !asked ? wide : clients).map((client) => placeOf(model, client));
  },
  everywhere: (model, file) => wideParametersIn(model, file).map(({ client }) => placeOf(model, client)),
  hasWork(model, node) {
    const clients = ts.isParameter(node) ? clientsIn(model, node) : undefined;
    if (!clients || clients.some((client) => excessWidthOf(model, client))) return true;
    let isWeaker = false;
    refusalFrom(() => {
      const retyping = new Retyping(new Edit(model), { clients, forced: clients });
      isWeaker = clients.some((client) => retyping.resultFor(client));
    });
    return isWeaker;
  },
  perform: (run, nodes) => run.attempt(nodes, weaken(false), weaken(true)),
};

function placeOf(model: Model, client: Client): Place {
  return { node: client.slot, refusal: excessWidthOf(model, client) ? undefined : weakeningObstacle(model, client) };
}

function weakeningObstacle(model: Model, client: Client): Refusal | undefined {
  const { name, slot, type } = client;
  const { members, escape } = new NeedsSolver(model, weakeningPolicy(model, new Set([client]))).needsOf(client);
  if (escape) return new Refusal(`'${name}' ${escape.why}`, escape.node);
  if (members.size === 0) return new Refusal(`'${name}' uses no member of ${type.getText()}`, slot);
  const isOptional = (member: string): boolean =>
    client.parts.some(({ contract }) => membersOf(model, contract).get(member)?.optional);
  if ([...members.keys()].every(isOptional))
    return new Refusal(
      `'${name}' uses only optional members, and a type of those takes no value that has none of them`,
      slot,
    );
  const { optional, required } = guardedNeeds(model, client);
  if (optional.length > 0 && required.length === 0) {
    return new Refusal(
      `'${name}' uses ${quoted(optional)} only under a check, so it must not demand them. Replace the check with type narrowing instead`,
      slot,
    );
  }
  return undefined;
}

/** A class's own signatures can be more exact than those of its interfaces, and then only `Pick` compiles. */
export function weaken(picksOnly: boolean): Builder {
  return (start, nodes) => {
    let targets: Client[] = [];
    return retype(
      start,
      (draft) => {
        const slots = nodes.flatMap((node) => (draft.locate(node) as ts.Declaration | undefined) ?? []);
        targets = slots.flatMap((slot) => clientsIn(draft.model, slot));
        const overloads = slots.flatMap((slot) =>
          ts.isParameter(slot) ? sameParameterInOverloads(draft.model, slot) : [],
        );
        return { clients: [...targets, ...overloads], forced: targets, picksOnly };
      },
      (edit, plan) => {
        const [first] = targets;
        if (first && !targets.some((client) => plan.resultFor(client))) {
          throw new Refusal(`'${first.name}' needs all that ${first.type.getText()} offers`, first.slot);
        }
        for (const client of targets) {
          const { optional } = guardedNeeds(edit.model, client);
          if (optional.length > 0)
            edit.note(
              `'${client.name}' still asks for ${quoted(optional)}, which it uses only under a check. narrow-check removes that need.`,
            );
        }
      },
    );
  };
}

/** The same parameter in the function's other signatures. */
function sameParameterInOverloads(model: Model, parameter: ts.ParameterDeclaration): Client[] {
  const index = parameter.parent.parameters.indexOf(parameter);
  return overloadsOf(model, parameter.parent).flatMap(({ parameters }) =>
    parameters[index] ? clientsIn(model, parameters[index]) : [],
  );
}
