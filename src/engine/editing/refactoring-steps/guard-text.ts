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

/** The parameter of a guard or conversion, with its type before (`input`) and after (`output`). */
export interface GuardSignature {
  readonly typeParameters: readonly string[];
  readonly value: string;
  readonly input: string;
  readonly output: string;
}

/**
 * A test for the presence of members. Methods are read, because `in` is false for a proxy that would have answered.
 * Other members are tested with `in`, so that no getter runs.
 */
export interface Presence {
  readonly methods: readonly string[];
  readonly others?: readonly string[];
  /** The capability's type, where the value's own does not have the members. */
  readonly castTo?: string;
  /** The cast names only the members that are tested. */
  readonly isPicked?: boolean;
  /** One member is enough, since a fake may have only those that its test calls. */
  readonly isAnyEnough?: boolean;
  /** The methods are tested in a loop over their names. */
  readonly isListed?: boolean;
}

export type GuardTest = Presence | { readonly flag: Flag; readonly contract: Contract };

/** `start` is the text before the type parameters, as in `export function isStapler`. */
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
  const { methods, others = [], castTo, isPicked, isAnyEnough, isListed } = test;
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
  const keyTypes = [...methods, ...others].map((name) => (name.startsWith("[") ? `typeof ${key(name)}` : key(name)));
  const cast = `${value} as Partial<${isPicked ? `Pick<${castTo}, ${keyTypes.join(" | ")}>` : castTo}>`;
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
