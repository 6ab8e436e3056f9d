// The names and the code of a guard.
import type ts from "typescript";
import type { Flag } from "../../analysis/flags/flags";
import { splitPrefix } from "../../analysis/topics/naming";
import { wordsOf } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import { isReserved } from "../../reading/syntax/names";
import type { Edit } from "../edits/edit";
import { indentOf } from "../edits/lines";
import { quote, styleOf } from "../edits/style";
import { access, flagText } from "./flag-text";
import { fits, functionText, returnAll } from "./layout";

/** What a parameter of a contract's type is called. */
export function valueNameFor({ name }: Contract): string {
  const word = wordsOf(name).findLast((part) => part !== "base") ?? "value";
  return isReserved(word) || word === "member" ? "value" : word;
}

/** The names of a capability's guard and conversion, and its own name without `I` or `Supports`. */
export function helperNameIdeas(capability: string): { guard: string; conversion: string; plain: string } {
  const [, name] = splitPrefix(capability);
  const plain = name.replace(/^Supports(?=[A-Z])/, "");
  return plain === name
    ? { guard: `is${name}`, conversion: `as${name}`, plain }
    : { guard: `supports${plain}`, conversion: `with${plain}`, plain };
}

/** What a guard or a conversion takes, and what it makes of that. */
export interface GuardSignature {
  readonly typeParameters: readonly string[];
  readonly value: string;
  readonly input: string;
  readonly output: string;
}

/** A test for members. A method is read, because `in` says no to a proxy that would have answered. A getter is not run. */
export interface Presence {
  readonly methods: readonly string[];
  readonly others?: readonly string[];
  /** The capability's type, where the value's own does not have the members. */
  readonly castTo?: string;
  /** A fake may have only the members that it is asked for, so any one of them will do. */
  readonly isAnyEnough?: boolean;
  /** The methods are tested in a loop over their names. */
  readonly isListed?: boolean;
}

export type GuardTest = Presence | { readonly flag: Flag; readonly contract: Contract };

/** `start` is all that stands before the type parameters. */
export function guardText(
  edit: Edit,
  anchor: ts.Node,
  start: string,
  signature: GuardSignature,
  test: GuardTest,
): string {
  const file = anchor.getSourceFile();
  const inner = indentOf(anchor) + styleOf(file).indent;
  const { typeParameters, value, input, output } = signature;
  const body =
    "flag" in test
      ? returnAll(file, [flagText(edit, test.contract, test.flag, value, anchor.parent)], inner)
      : presenceLines(file, value, test, inner);
  return functionText(
    anchor,
    { start, typeParameters, parameters: [`${value}: ${input}`], result: `${value} is ${output}` },
    body,
  );
}

function presenceLines(file: ts.SourceFile, value: string, test: Presence, inner: string): string[] {
  const { methods, others = [], castTo, isAnyEnough, isListed } = test;
  const { semicolon, indent } = styleOf(file);
  const key = (name: string): string => (name.startsWith("[") ? name.slice(1, -1) : quote(file, name));
  const testsOn = (partial: string): string[] => {
    const isFunction = (name: string): string => `typeof ${access(file, partial, name)} === ${quote(file, "function")}`;
    const ofList = [`methods.${isAnyEnough ? "some" : "every"}((name) => ${isFunction("[name]")})`];
    return [
      ...(isListed ? ofList : methods.map(isFunction)),
      ...others.flatMap((name) => [
        `${key(name)} in ${value}`,
        ...(isAnyEnough ? [`${access(file, partial, name)} !== undefined`] : []),
      ]),
    ];
  };
  const cast = `${value} as Partial<${castTo}>`;
  const inline = testsOn(castTo ? `(${cast})` : value);
  const casts = inline.filter((one) => one.includes(cast));
  const isShort = casts.length <= 1 && casts.every((one) => fits(file, `${inner}return ${one}${semicolon}`));
  const oneLine = `const methods = [${methods.map(key).join(", ")}] as const${semicolon}`;
  const lines = ["const methods = [", ...methods.map((name) => `${indent}${key(name)},`), `] as const${semicolon}`];
  return [
    ...(!isListed ? [] : fits(file, inner + oneLine) ? [oneLine] : lines),
    ...(isShort ? [] : [`const partial = ${cast}${semicolon}`]),
    ...returnAll(file, isShort ? inline : testsOn("partial"), inner, isAnyEnough ? "||" : "&&"),
  ];
}
