import type ts from "typescript";
import { unique } from "../../basics/collections";
import {
  actionOf,
  adjectiveOf,
  pluralOf,
  regularAdjectiveOf,
  singularOf,
  stemOf,
  verbBehind,
} from "../../basics/english";
import { isNegativeName } from "../../basics/flag-words";
import { fillerWords, plainVerbs, readingVerbs } from "../../basics/verbs";
import { capitalize, spelledWordsOf } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import { hasFlagName, topicOf, topicWords } from "../flags/flags";
import type { Group } from "./groups";
import { declarationIn, ownMemberNames, signatureOfMember, stemOfSpelled, termsOf, writes, type Terms } from "./terms";

/** What a group is named from. */
interface Naming {
  readonly contract: Contract;
  readonly group: Group;
  readonly subject: string;
  /** Every implementer has the members, so the name is that of a part (`TagStore`), not of a kind (`StoreWithTags`). */
  readonly isPart: boolean;
}

/** The names that say what a group is about, best first. Each word is the author's or the dictionary's. */
export function plainNamesFor(naming: Naming): string[] {
  const sources = [byFlag, byHeading, byNoun, byAccess, byVerb, bySupporters];
  return unique(sources.flatMap((source) => source(naming)));
}

/** What a group is called until the user names it. */
export function standInFor({ contract, group, subject, isPart }: Naming): string {
  const [first = ""] = group.members;
  const words = group.members.flatMap(spelledWordsOf).map(capitalize);
  if (group.members.length === 2 && words.length === 2) return `${subject}With${words.join("And")}`;
  return stemsOfAll(group.members.map((name) => termsOf(contract, name))).length > 0
    ? `${subject}With${pascal(spelledWordsOf(first))}`
    : `${subject || contract.name}${isPart ? "Part" : "Extras"}`;
}

/** `Seekable` for `canSeek`, `DriverWithSavepoints` for `supportsSavepoints`, `LiveFile` for `isLive`. */
function byFlag({ contract, group: { flag, members }, subject }: Naming): string[] {
  if (!flag || flag.question.by === "===" || flag.negative !== isNegativeName(topicOf(flag.question))) return [];
  const topic = topicWords(flag.question);
  const [first, second] = topic;
  if (first === undefined) return [];
  if (!hasFlagName(flag.question))
    return /^is[A-Z]/.test(topicOf(flag.question)) && !flag.negative ? [pascal(topic) + subject] : [];
  const verb = verbBehind(first);
  // Most nouns can be verbs too. `canSeek` is about an action since `seek` is a member's verb.
  const isAction = members.some((name) => termsOf(contract, name).verb === verb) && !plainVerbs.has(first);
  const adjective = /..[ai]ble$/.test(first)
    ? first
    : verb && (adjectiveOf(verb) ?? (isAction ? regularAdjectiveOf(verb) : undefined));
  const things = [
    ...(subject.includes(pascal(topic)) ? [] : [`${subject}With${pascal(topic)}`]),
    `Supports${pascal(topic)}`,
  ];
  // `supportsCreatingIndexes` names no thing that a value could come with.
  if (second !== undefined) return verb && (first.endsWith("ing") || plainVerbs.has(first)) ? things.reverse() : things;
  if (!adjective) return things;
  const name = capitalize(adjective);
  return [name, name + subject, subject + name];
}

/** A heading of more words is a sentence. */
const longestHeading = 3;

function byHeading(naming: Naming): string[] {
  const isPadding = (word: string): boolean =>
    /^(methods?|operations?|functions?|members?|related|section|optional|stuff)$/i.test(word) ||
    (fillerWords.has(word.toLowerCase()) && word !== "and");
  const words = spelledWordsOf(naming.group.heading ?? "").filter((word) => !isPadding(word));
  // A short word in capitals is an acronym, and a longer one is shouted.
  const plain = words.map((word) => (word.length > 4 ? word.toLowerCase() : word));
  return plain.length > 0 && plain.length <= longestHeading ? withThing(naming, plain) : [];
}

/** `StoreWithTags` for `addTag` and `listTags`. */
function byNoun(naming: Naming): string[] {
  const { inside, outside } = termsAround(naming);
  const nouns = sharedPhraseOf(naming, inside);
  const last = nouns.at(-1)?.toLowerCase();
  // `onDocked` and `valueToText` name no thing, and `chooseFolder` alone gives its object no folders.
  if (last === undefined || (last.endsWith("ed") && verbBehind(last)) || nouns.includes("To") || isLoneQuestion(naming))
    return [];
  if (inside.every(({ verb }) => verb && verb === inside[0]?.verb && !plainVerbs.has(verb))) return [];
  const keyOf = (words: readonly string[]): string =>
    words.map((word) => (fillerWords.has(word.toLowerCase()) ? "" : `${singularOf(word.toLowerCase())} `)).join("");
  const isAboutIt = (terms: Terms): boolean => keyOf(terms.nouns).startsWith(keyOf(nouns));
  // `accountData` and `syncData` are not about data, but about two things with a word in common.
  const isTheirThing = inside.length === 1 || inside.filter(isAboutIt).length * 2 >= inside.length;
  if (!isTheirThing || outside.some((other) => ` ${keyOf(other.nouns)}`.endsWith(` ${keyOf(nouns)}`))) return [];
  const comesInNumbers =
    inside.length > 1 &&
    !nouns.includes("And") &&
    inside.some(({ verb }) => /^(add|create|drop|remove|delete)$/.test(verb ?? ""));
  return withThing(naming, comesInNumbers ? inflected(nouns, pluralOf) : nouns);
}

/** The words of a member's name from its first shared noun to its last, in the plural if any member has that. */
function sharedPhraseOf({ group: { members } }: Naming, terms: readonly Terms[]): string[] {
  const shared = stemsOfAll(terms);
  const phrases = terms.map(({ nouns }, index) => {
    const words = spelledWordsOf(members[index] ?? "");
    const own = nouns.filter((noun) => shared.includes(stemOfSpelled(noun)));
    const [first, last] = [own[0], terms.length > 1 ? own.at(-1) : nouns.at(-1)];
    const phrase = first && last ? words.slice(words.indexOf(first), words.lastIndexOf(last) + 1) : [];
    // `findByEmail` finds no email.
    const isQualifier =
      terms.length === 1 && words.indexOf(first ?? "") > 1 && fillerWords.has(words[1]?.toLowerCase() ?? "");
    return (isQualifier ? [] : phrase).filter(
      (word) => terms.length === 1 || own.includes(word) || !nouns.includes(word),
    );
  });
  const singular = (words: readonly string[]): string => pascal(inflected(words, singularOf));
  const found = phrases.filter((words) => words.length > 0);
  // `validScopes` and `isValidInScope` share two words, and no phrase.
  if (unique(found.map(singular)).length !== 1) return [];
  return found.find((words) => singular(words) !== pascal(words)) ?? found[0] ?? [];
}

/** A lone `opener()` gives a thing. `isSame(a, b)`, `visible(): boolean` and `under(node)` name none. */
function isLoneQuestion({ contract, group: { members } }: Naming): boolean {
  const [name = "", other] = members;
  const { verb } = termsOf(contract, name);
  if (other !== undefined || verb) return other === undefined && verb === "is";
  const declaration = declarationIn(contract, name);
  const signature = declaration && signatureOfMember(declaration);
  const isOneWord = spelledWordsOf(name).length === 1;
  const { type } = (signature ?? declaration ?? {}) as Partial<ts.SignatureDeclaration>;
  return /^(Promise<)?(boolean|void)>?$/.test(type?.getText() ?? "") || (isOneWord && !!signature?.parameters.length);
}

/** `OrderReader` and `OrderWriter` for the sides of an `OrderRepository`, `WritableStore` for all that writes in a `Store`. */
function byAccess(naming: Naming): string[] {
  const { contract, group, subject, isPart } = naming;
  if (isPart) {
    const side = group.access && (group.access === "read" ? "Reader" : "Writer");
    return side ? [splitRole(subject).owner + side, subject + side] : [];
  }
  const { inside, outside } = termsAround(naming);
  // Inherited members may write too.
  const inherits = (contract.declaration as ts.InterfaceDeclaration).heritageClauses !== undefined;
  const onlyWrites = group.access === "write" || (!inherits && inside.length > 1 && inside.every(writes));
  return onlyWrites && !outside.some(writes) ? [`Writable${subject}`] : [];
}

/** `DisposableLamp` for `dispose()`. `PageWithEmulation` for `emulateTouch` and `emulateMedia`. */
function byVerb(naming: Naming): string[] {
  const { contract, group, subject } = naming;
  const { inside, outside } = termsAround(naming);
  const shared = stemsOfAll(inside);
  const verb = inside.find((one) => one.verb && shared.includes(stemOf(one.verb)))?.verb;
  if (!verb || outside.some((other) => other.verb === verb)) return [];
  // A verb that is in the contract's name adds nothing: every `Signer` signs.
  if (spelledWordsOf(subject).some((word) => stemOfSpelled(word).startsWith(stemOf(verb)))) return [];
  // `state(): string` may as well be a thing. A word in "-ize" or "-ify" is a verb and nothing else.
  const lone = inside.length === 1 ? declarationIn(contract, verb) : undefined;
  const { parameters, type } = (lone && signatureOfMember(lone)) ?? {};
  const givesText = parameters?.length === 0 && /\bstring\b/.test(type?.getText() ?? "");
  if (givesText && !readingVerbs.has(verb) && !/(ize|ify)$/.test(verb)) return [];
  const takesObject = (name: string): boolean => {
    const declaration = declarationIn(contract, name);
    const first = declaration && signatureOfMember(declaration)?.parameters[0];
    return termsOf(contract, name).stems.length > 1 || (!!first && !first.questionToken && !first.initializer);
  };
  const isDoneToSubject = verb === "read" || verb === "write" || !group.members.some(takesObject);
  // The verb of a lone `chooseFolder()` or `configure(app)` says only half of it.
  if (inside.length === 1 && (!isDoneToSubject || inside.some(({ nouns }) => nouns.length > 0))) return [];
  const adjective = isDoneToSubject ? adjectiveOf(verb) : undefined;
  // A part is named for the things that it holds.
  const action = plainVerbs.has(verb) || naming.isPart ? undefined : actionOf(verb);
  return [...(adjective ? [capitalize(adjective) + subject] : []), ...(action ? withThing(naming, [action]) : [])];
}

/** `SqlQueryRunner`, or `CdpPageFeatures` where a class is called `CdpPage`. */
function bySupporters({ group: { supporters }, subject }: Naming): string[] {
  return supporters ? [capitalize(supporters) + subject, `${capitalize(supporters)}${subject}Features`] : [];
}

/** The group's members and the contract's others. A word that the others have too would promise them as well. */
function termsAround({ contract, group }: Naming): { inside: Terms[]; outside: Terms[] } {
  const isOutside = (name: string): boolean => !group.members.includes(name) && name !== group.flag?.question.member;
  return {
    inside: group.members.map((name) => termsOf(contract, name)),
    outside: ownMemberNames(contract)
      .filter(isOutside)
      .map((name) => termsOf(contract, name)),
  };
}

/** The stems that all members have. One in four may be a bare verb that goes with them, as `drop` does with `drag`. */
function stemsOfAll(terms: readonly Terms[]): string[] {
  return unique(terms.flatMap(({ stems }) => stems)).filter((stem) => {
    const others = terms.filter(({ stems }) => !stems.includes(stem));
    return others.length * 4 <= terms.length && others.every(({ nouns }) => nouns.length === 0);
  });
}

function withThing({ subject, isPart, group: { members } }: Naming, words: readonly string[]): string[] {
  if (!isPart && [words, inflected(words, singularOf)].some((form) => subject.includes(pascal(form)))) return [];
  const kind = [...(subject ? [`${subject}With${pascal(words)}`] : []), `Supports${pascal(words)}`];
  if (!isPart) return kind;
  // The tags of a `NoteStore` are in a `TagStore`, or failing that a `NoteTagStore`.
  const thing = pascal(inflected(words, singularOf));
  const { owner, role } = splitRole(subject);
  // `addFieldIndex` belongs in a `FieldIndexManager`.
  const isQualifier = members.some((name) => capitalize(name).includes(thing + owner));
  // `TableNamingStrategy` can be read, and a longer row of nouns cannot.
  const whole = isQualifier || spelledWordsOf(subject).length < 3 ? [thing + subject] : [];
  const part = role && !isQualifier ? [thing + role, owner + thing + role] : whole;
  return [...(thing.endsWith(subject) ? [] : part), `${thing}Operations`, ...kind];
}

/** Splits a name into what a contract holds, and the word that says what kind of thing it is. */
function splitRole(subject: string): { owner: string; role: string } {
  const roles = /(?<=.)(Repository|Repo|Store|Storage|Service|Port|Gateway|Manager|Client|Provider|Api|Dao)$/;
  return { owner: subject.replace(roles, ""), role: roles.exec(subject)?.[0] ?? "" };
}

/** Inflects the last word, unless it is an acronym. */
function inflected(words: readonly string[], inflect: (word: string) => string): string[] {
  const last = words.at(-1) ?? "";
  return /^.?\P{Lu}+$/u.test(last) ? [...words.slice(0, -1), inflect(last.toLowerCase())] : [...words];
}

function pascal(words: readonly string[]): string {
  return words.map(capitalize).join("");
}
