import ts from "typescript";
import { refusedArgumentsByFile } from "../analysis/flow/refused-arguments";
import { conditionsOf } from "../analysis/stubs/conditions";
import { quote } from "../editing/edits/style";
import { checkPicks, Undecided } from "../editing/refactoring-steps/refusals";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import type { Constant } from "../reading/program/constants";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { contains } from "../reading/syntax/nodes";

export const passSupportedValue = singleTarget<ts.Node, { argument: ts.Node; value: string }>({
  id: "pass-supported-value",
  title: "Pass a supported value",
  target: "an argument that selects a branch which only throws",
  changes: ["answers"],
  manual: {
    details:
      "Replaces the argument with a value that the function supports. It is the quick fix of `unsupported-call` on an argument, and changes what the program does. It offers the values of the parameter's type that no branch refuses, and asks where there are several.",
    example: `
export function open(mode: "read" | "write"): string {
  if (mode === "write") throw new Error("Writing is not supported");
  return mode;
}

export const openLog = () => open(‸"write");
`,
    alone: true,
  },
  subjectAt: (model, cursor) =>
    refusedArgumentsByFile(model)
      .get(cursor.getSourceFile())
      ?.find(({ argument }) => contains(argument, cursor))?.argument,
  subjectsIn: () => [],
  question: (model, argument) => {
    const options = supportedValuesFor(model, argument);
    return options.length > 1 ? { prompt: "Which value should be passed?", options, single: true } : undefined;
  },
  plan(model, argument, { picked = [] }) {
    const options = supportedValuesFor(model, argument);
    checkPicks(picked, options, argument);
    const [value, other] = picked.length > 0 ? picked : options;
    if (value === undefined) throw new Refusal("The code names no value that is supported", argument);
    if (other !== undefined) throw new Undecided(`Pick one of: ${options.join(", ")}`, argument);
    return { argument, value };
  },
  write: (draft, { argument, value }) => draft.step((edit) => edit.replace(argument, value)),
});

/** What could be written in the place of a refused argument. */
export function supportedValuesFor(model: Model, node: ts.Node): string[] {
  const file = node.getSourceFile();
  const refused = refusedArgumentsByFile(model)
    .get(file)
    ?.find(({ argument }) => argument === node);
  if (!refused) return [];
  const { argument, fn, condition } = refused;
  const limits = conditionsOf(model, fn).flatMap(({ argument: limit }) =>
    limit && limit.index === condition.argument?.index ? [limit] : [],
  );
  const type = model.checker.getContextualType(argument)?.getNonNullableType();
  const parts = type?.isUnion() ? type.types : [];
  const spell = (value: Constant): string => (typeof value === "string" ? quote(file, value) : String(value));
  const spelled = parts.flatMap((part): [Constant, string][] => {
    if (part.flags & ts.TypeFlags.BooleanLiteral) return [true, false].map((value) => [value, spell(value)]);
    if (!part.isStringLiteral() && !part.isNumberLiteral()) return [];
    if (!(part.flags & ts.TypeFlags.EnumLiteral)) return [[part.value, spell(part.value)]];
    const owner = ts.isPropertyAccessExpression(argument) && argument.expression.getText();
    return owner ? [[part.value, `${owner}.${part.symbol.name}`]] : [];
  });
  const listed = parts.length > 0 ? [] : limits.flatMap(({ values }) => values);
  const candidates = new Map([...spelled, ...listed.map((value) => [value, spell(value)] as const)]);
  return [...candidates].flatMap(([value, text]) =>
    limits.every(({ values, throws }) => values.includes(value) !== throws) ? [text] : [],
  );
}
