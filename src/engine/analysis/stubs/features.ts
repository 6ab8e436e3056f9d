import ts from "typescript";
import { fillerWords } from "../../basics/verbs";
import { wordsOf } from "../../basics/wording";
import { cached, type Model } from "../../reading/program/model";
import { displayName } from "../../reading/syntax/names";
import { sitesOf, wordsIn } from "./failures";
import type { Stub } from "./stubs";

const phrase = String.raw`([\w -]+?)`;
const end = String.raw`(?= (?:in|on|by|for|with|when|yet|here)\b|[^\w -]|$)`;

/** The ways in which a message names what is missing. */
const forms = [
  String.raw`(?:not|n't|no) (?:support|allow|have|implement)(?: for)? ${phrase}${end}`,
  String.raw`\b(?:cannot|can't|can not|unable to) (?:be )?(\w+)`,
  String.raw`\bnot (?!available|applicable)(\w{3,}[ai]ble)\b`,
  String.raw`^${phrase} (?:is |are )?(?:not |un|n't )(?:yet )?(?:supported|available|implemented|allowed)`,
].map((form) => new RegExp(form, "i"));

const saysNothing = /^(operations?|methods?|functions?|features?|calls?|actions?|it|that|are|such)$/;

/** The words in which a stub says what it lacks: check, constraints for "MySQL does not support check constraints". */
export const featureOf = cached((model, { failure, owner }: Stub): readonly string[] => {
  const texts = sitesOf(failure).flatMap((site) => textsIn(model, site));
  const names = [displayName(owner), ...texts];
  if (names.some((text) => /read[ -]?only|immutable|^EROFS/i.test(text))) return ["write"];
  if (names.some((text) => /write[ -]?only/i.test(text))) return ["read"];
  const isLabel = (text: string): boolean =>
    /^\w+( \w+){0,2}$/.test(text) && !/\b(not?|un\w+(ed|ble)|todo)\b/i.test(text);
  const named = texts.flatMap((text) => forms.flatMap((form) => form.exec(text.trim())?.[1] ?? []));
  const labels = failure.cause || texts.length === 1 ? textsIn(model, failure.site).filter(isLabel) : [];
  const own = wordsOf(displayName(owner));
  const said = [...named, ...labels].map((text) =>
    wordsOf(text).filter((word) => !fillerWords.has(word) && !saysNothing.test(word) && !own.includes(word)),
  );
  return said.find((words) => words.some((word) => word.length > 2)) ?? [];
});

function textsIn(model: Model, site: ts.Node): string[] {
  return wordsIn(model, site).flatMap((word) => (ts.isMemberName(word) ? [] : word.text));
}
