import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { isVerb, singularOf, stemOf } from "../../basics/english";
import { isFlagName } from "../../basics/flag-words";
import { remembered } from "../../basics/memo";
import { fillerWords, plainVerbs, readingVerbs, writingVerbs } from "../../basics/verbs";
import { spelledWordsOf, wordsOf } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import { functionOf } from "../../reading/program/symbols";
import { memberName } from "../../reading/syntax/names";
import { presentParts } from "../../reading/syntax/nodes";
import { writtenMembersOf } from "../support/clues";

/** A member's name, read as English. */
export interface Terms {
  /** In lower case. A member that is named as a thing has none. */
  readonly verb: string | undefined;
  /** As they are spelled. The contract's own name is left out, unless nothing else is there. */
  readonly nouns: readonly string[];
  /** The stems that say what it is about: those of its nouns, and of a verb that is not a plain one. */
  readonly stems: readonly string[];
  /** It starts or ends the object's life, which is no part of any topic. */
  readonly isLifecycle: boolean;
}

export function stemOfSpelled(word: string): string {
  return stemOf(word.toLowerCase());
}

/** What a contract's own text says about its words. It takes no types, so names can be worked out anywhere. */
const vocabularyOf = remembered((contract: Contract) => {
  const declarations = groupBy(writtenMembersOf(contract), (member) => memberName(member) ?? "");
  // `createTrigger` shows that `trigger()` is a thing.
  const objects = [...declarations.keys()].flatMap((name) => {
    const [verb = "", ...rest] = wordsOf(name);
    return plainVerbs.has(verb) && !isFlagName(name) && !/^(is|has|on)$/.test(verb) && !rest.includes("and")
      ? rest
      : [];
  });
  const stems = [...declarations.keys()].flatMap((name) => unique(wordsOf(name).slice(1).map(stemOf)));
  // A noun that nearly every member has tells none apart, any more than the contract's own name does.
  // In four members or fewer it may be the topic of them all.
  const everywhere = [...groupBy(stems, (stem) => stem)].flatMap(([stem, { length }]) =>
    length > 4 && length > declarations.size * 0.7 ? [stem] : [],
  );
  const subject = [...wordsOf(contract.name).map(stemOf), ...everywhere];
  return { declarations, subject, things: new Set(objects.map(singularOf)), terms: new Map<string, Terms>() };
});

export function declarationIn(contract: Contract, name: string): ts.NamedDeclaration | undefined {
  return vocabularyOf(contract).declarations.get(name)?.[0];
}

export function ownMemberNames(contract: Contract): string[] {
  return [...vocabularyOf(contract).declarations.keys()];
}

export function termsOf(contract: Contract, name: string): Terms {
  const { terms } = vocabularyOf(contract);
  let known = terms.get(name);
  if (!known) terms.set(name, (known = { ...readName(contract, name), isLifecycle: lifecycle.test(name) }));
  return known;
}

const lifecycle = /^(init|initialize|close|dispose|destroy|release|\[.*dispose.*\])$/i;

function readName(contract: Contract, name: string): Omit<Terms, "isLifecycle"> {
  // `doStart`, `tryStart` and `startSync` are forms of `start`.
  const spelled = spelledWordsOf(
    name.replace(/^\[Symbol\.|^[$_]*(do|try)(?=\p{Lu})/u, "").replace(/(?<=.)(Sync|Async)$/, ""),
  );
  const first = spelled[0]?.toLowerCase() ?? "";
  const verb = startsWithVerb(contract, name, first, spelled.length) ? first : undefined;
  const [, and, second, more] = spelled.map((word) => word.toLowerCase());
  if (verb && and === "and" && second && !more) return { verb, nouns: [], stems: [verb, second].map(stemOf) };
  const all = spelled.slice(verb ? 1 : 0).filter((word) => !fillerWords.has(word.toLowerCase()) || word === "Current");
  const { subject } = vocabularyOf(contract);
  const foreign = all.filter((word) => word !== "Current" && !subject.includes(stemOfSpelled(word)));
  const saysEnough = verb !== undefined && !plainVerbs.has(verb);
  const about = foreign.length > 0 || saysEnough ? foreign : all;
  const stems = unique([
    ...about.map(stemOfSpelled),
    ...(saysEnough || (verb && all.length === 0) ? [stemOf(undoneBy(contract, verb))] : []),
  ]);
  return { verb, nouns: all, stems };
}

/** The verb of another member that this one undoes: "install" for "uninstall". Any other verb stands for itself. */
function undoneBy(contract: Contract, verb: string): string {
  const rest = verb.replace(/^(un|dis|de)/, "");
  return rest !== verb && ownMemberNames(contract).some((name) => wordsOf(name)[0] === rest) ? rest : verb;
}

function startsWithVerb(contract: Contract, name: string, first: string, length: number): boolean {
  const declaration = declarationIn(contract, name);
  const signature = declaration && signatureOfMember(declaration);
  const { type } = (declaration ?? {}) as Partial<ts.PropertySignature>;
  // A property of a named type may hold a function, and is taken for one if it is named as a command.
  const mayBeFunction =
    type &&
    ts.isTypeReferenceNode(type) &&
    (plainVerbs.has(first) || writingVerbs.has(first) || readingVerbs.has(first));
  if (declaration && !signature && !mayBeFunction) return length > 1 && /^(is|has)$/.test(first);
  if (plainVerbs.has(first) || writingVerbs.has(first) || /^(read|search|peek|exists)$/.test(first)) return true;
  const result = signature?.type?.getText() ?? "";
  if (vocabularyOf(contract).things.has(singularOf(first))) return false;
  // `page(): Page` gives a thing.
  if (length === 1 && signature?.parameters.length === 0 && wordsOf(result).includes(first)) return false;
  return isVerb(first) || ((length > 1 || first.endsWith("e")) && /^(void|Promise<void>)$/.test(result));
}

/** The signature of a member that is written as a method or as a function. */
export function signatureOfMember(member: ts.Declaration): ts.SignatureDeclaration | undefined {
  if (ts.isAccessor(member)) return undefined;
  if (ts.isFunctionLike(member)) return member;
  const { type } = member as ts.PropertySignature;
  let [written] = type ? presentParts(type) : [];
  while (written && ts.isParenthesizedTypeNode(written)) written = written.type;
  return written && ts.isFunctionTypeNode(written) ? written : functionOf(member);
}

/** Whether a member is about the contract's own subject, as `save`, `findUser` and `findByEmail` are in a `UserStore`. */
export function isAboutSubject(contract: Contract, name: string): boolean {
  const { verb } = termsOf(contract, name);
  const words = wordsOf(name).slice(1);
  const qualifier = words.findIndex((word) => /^(by|for|with|from|in|to|where)$/.test(word));
  const object = qualifier < 0 ? words : words.slice(0, qualifier);
  return (
    verb !== undefined &&
    (plainVerbs.has(verb) || readingVerbs.has(verb) || writingVerbs.has(verb) || object.length === 0) &&
    object.every((word) => fillerWords.has(word) || vocabularyOf(contract).subject.includes(stemOf(word)))
  );
}

/** Whether a member changes something, going by its name or by its having no result. */
export function isCommand(contract: Contract, name: string): boolean {
  const declaration = declarationIn(contract, name);
  const result = declaration && signatureOfMember(declaration)?.type?.getText();
  return (
    writes(termsOf(contract, name)) || /Or(Create|Insert|Add)/.test(name) || /^(void|Promise<void>)$/.test(result ?? "")
  );
}

export function onlyReads(contract: Contract, name: string): boolean {
  const { verb } = termsOf(contract, name);
  return (verb === undefined || readingVerbs.has(verb)) && !isCommand(contract, name);
}

export function writes({ verb }: Terms): boolean {
  return verb !== undefined && writingVerbs.has(verb);
}
