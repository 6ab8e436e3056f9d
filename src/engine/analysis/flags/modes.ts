import type { Model } from "../../reading/program/model";
import { question, type Check } from "./checks";

/** For a mode with two values, the same check as one of the other value: `mode !== "ro"` asks `mode === "rw"`. */
export function oppositesOf(model: Model, check: Check): Check[] {
  const { member, called, awaited, field, value, by } = check.question;
  if (by !== "===" || field !== undefined) return [];
  const { checker } = model;
  const property = checker.getTypeAtLocation(check.subject).getNonNullableType().getProperty(member);
  const declared = property && checker.getTypeOfSymbol(property);
  const type = called ? declared?.getCallSignatures()[0]?.getReturnType() : declared;
  const [other, ...more] = type?.isUnion()
    ? type.types.filter((part) => !part.isLiteral() || part.value !== value)
    : [];
  if (!other || more.length > 0 || !(other.isStringLiteral() || other.isNumberLiteral())) return [];
  const opposite = question(member, { called, awaited, by, value: other.value });
  return [{ ...check, question: opposite, positive: !check.positive }];
}
