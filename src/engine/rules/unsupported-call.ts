import type ts from "typescript";
import { crashesByFile, type Crash } from "../analysis/flow/crashes";
import { refusedArgumentsByFile, type RefusedArgument } from "../analysis/flow/refused-arguments";
import type { FlowStep } from "../analysis/flow/steps";
import { canDocument } from "../analysis/notes/review";
import { withArticle } from "../basics/wording";
import { refusalFrom } from "../editing/refactoring-steps/refusals";
import type { Model } from "../reading/program/model";
import { isField } from "../reading/program/references";
import { accessNameNode, displayName, isAccess, nameNode } from "../reading/syntax/names";
import { checkFor } from "../refactorings/check-first";
import { canCorrect, lieBehind } from "../refactorings/correct-flag";
import { forwardingObstacle, wrapperBehind } from "../refactorings/forward-capability/plan";
import { supportedValuesFor } from "../refactorings/pass-supported-value";
import type { Report, Rule } from "./rule";

export const unsupportedCall: Rule = {
  id: "unsupported-call",
  code: 990105,
  severity: "warning",
  summary: "A call can only throw: its value reaches its own stub, or its argument selects an unsupported branch.",
  advice: "Pass a value that has the capability, or check for it first, with pass-supported-value or check-first.",
  manual: {
    details:
      "Reported once, where the wrong value enters, with the path as related locations. It is reported only where the value is sure to arrive: a check on the way, a `try` that handles it, a test that expects it, a variable that is assigned again, or a branch on another argument all keep it quiet, as does a module that a bundler may swap for its platform twin. A value that is only declared as a class counts where no other package can extend that class. An optional method that the value lacks counts where it is called behind `!`. Where the result is needed, only you can say what takes its place: the one fix is then `document-support`, and the warning stays until the call is changed. Such a call is info if the value waits in a field first, and so is an argument with no supported value to put in its place.",
    example: `
export function rewind(stream: Stream): void {
  stream.seek(0);
}

rewind(new Pipe());
`,
  },
  check: (model, file) => [
    ...(crashesByFile(model).get(file) ?? []).map((crash) => reportCrash(model, crash)),
    ...(refusedArgumentsByFile(model).get(file) ?? []).map((refused) => reportArgument(model, refused)),
  ],
};

function pointAt({ kind, node }: FlowStep): ts.Node {
  return kind === "use" && isAccess(node) ? accessNameNode(node) : node;
}

function reportCrash(model: Model, crash: Crash): Report {
  const { implementer, member, stub, entry, path } = crash;
  const wrapper = wrapperBehind(model, crash);
  const who = displayName(implementer);
  const fault = stub ? "always throws" : "is missing";
  const callee = entry.kind === "flow" ? displayName(entry.to.parent) : undefined;
  const steps = path.slice(1).map((step) => ({
    node: pointAt(step),
    message:
      step.kind === "flow"
        ? `It goes on to '${displayName(step.to)}'.`
        : `'${member}' is used here, with no check on the way.`,
  }));
  const cures = [
    ...(canCorrect(model, lieBehind(model, crash)) ? ["correct-flag"] : []),
    ...(wrapper && !forwardingObstacle(model, wrapper) ? ["forward-capability"] : []),
    ...(refusalFrom(() => checkFor(model, entry.node)) ? [] : ["check-first"]),
  ];
  // A value that is stored in a field fails only if the method that uses it ever runs.
  const isCertain = !path.some((step) => step.kind === "flow" && isField(step.to));
  return {
    isCertain,
    node: pointAt(entry),
    symbol: `${who}.${member}`,
    message: callee
      ? `'${callee}' uses '${member}' on this ${who}, where it ${fault}. Pass a value that supports it, or check first.`
      : `This is ${withArticle(who)}, whose '${member}' ${fault}.`,
    related: [
      ...steps,
      {
        node: nameNode(stub?.declaration ?? implementer),
        message: `${displayName(stub?.owner ?? implementer)}.${member} ${fault}.`,
      },
    ],
    fixes: cures.length === 0 && isCertain && stub && canDocument(model, stub) ? ["document-support"] : cures,
  };
}

function reportArgument(model: Model, { argument, fn, condition, path }: RefusedArgument): Report {
  const name = displayName(fn);
  const owner = nameNode(fn).parent.parent;
  return {
    node: argument,
    symbol: "members" in owner ? `${displayName(owner)}.${name}` : name,
    message: `'${name}' does not support ${argument.getText()}: that branch only throws.`,
    related: [
      ...path.map((node) => ({ node, message: "It is passed on here." })),
      { node: condition.failure.site, message: "It fails here." },
    ],
    fixes: supportedValuesFor(model, argument).length > 0 ? ["pass-supported-value"] : [],
  };
}
