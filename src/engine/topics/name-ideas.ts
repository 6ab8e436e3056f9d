import { best, groupBy, unique } from "../basics/collections";
import { ableOf, doerOf, isVerb, pluralOf, singularOf, stemOf, undoneBy, verbBehind } from "../basics/english";
import { isNegativeName } from "../basics/flag-words";
import { fillerWords, plainVerbs } from "../basics/verbs";
import { capitalize, spelledWordsOf, wordsOf } from "../basics/wording";
import type { Contract } from "../contracts/contracts";
import { soundsLikeFlag, topicOf, topicWords, type Flag } from "../flags/flags";
import { isIdentifierName } from "../syntax/names";
import type { Group } from "./groups";
import {
  declarationIn,
  onlyReads,
  ownMemberNames,
  reads,
  signatureOf,
  stemOfSpelled,
  termsOf,
  writes,
  type Terms,
} from "./terms";
import { stemsSharedBy } from "./topics";

/** What a group is named from. */
interface Naming {
  readonly contract: Contract;
  readonly group: Group;
  /** The contract's name without `Abstract`, `Base` or `I`. */
  readonly subject: string;
  /** Every implementer has the members, so the name is that of a part (`TagStore`), not of a kind (`StoreWithTags`). */
  readonly isPart: boolean;
  readonly terms: readonly Terms[];
}

/** Names that say what a group is about, best first and without the file's prefix. None where it has no topic. */
export function topicalNameIdeas(contract: Contract, subject: string, group: Group, isPart: boolean): string[] {
  const terms = group.members.map((name) => termsOf(contract, name));
  const naming = { contract, group, subject, isPart, terms };
  const byMembers = group.access
    ? bySide(naming, group.access)
    : group.mixed
      ? [...byAccess(naming), ...byFeature(naming)]
      : [...byWords(naming), ...byFeature(naming), ...byAccess(naming), ...byPair(naming)];
  const byHolders = group.holders ? [`${capitalize(group.holders)}${subject}`] : [];
  const wishes = [...byFlag(group.flag, subject), ...byHeading(naming), ...byMembers];
  return unique([...wishes, ...byHolders.flatMap((name) => [name, `${name}Features`])]).filter(isIdentifierName);
}

function pascal(words: readonly string[]): string {
  return words.map(capitalize).join("");
}

function byFlag(flag: Flag | undefined, subject: string): string[] {
  if (!flag || flag.question.by === "===") return [];
  const { question, negative } = flag;
  const topic = topicWords(question);
  const [first] = topic;
  if (first === undefined || negative !== isNegativeName(topicOf(question))) return [];
  if (!soundsLikeFlag(question))
    return /^is[A-Z]/.test(topicOf(question)) && !negative ? [`${pascal(topic)}${subject}`] : [];
  const verb = /..[ai]ble$/.test(first) ? first : first.endsWith("s") ? undefined : verbBehind(first);
  // `supportsCreatingIndex` is true of an `IndexCreator`.
  if (verb && first.endsWith("ing") && topic.length > 1)
    return [pascal([...withLast(topic.slice(1), singularOf), doerOf(verb)]), `Supports${pascal(topic)}`];
  if (topic.length > 1 || !verb) {
    const things = topic.filter((word) => !plainVerbs.has(word) && !fillerWords.has(word));
    const isManaged = things.length > 0 && topic.filter((word) => plainVerbs.has(word)).length > 1;
    return [`${subject}With${pascal(isManaged ? withLast(things, pluralOf) : topic)}`, `Supports${pascal(topic)}`];
  }
  const name = capitalize(ableOf(verb));
  return [name, `${name}${subject}`, `${subject}${name}`];
}

function byHeading(naming: Naming): string[] {
  const isPadding = (word: string): boolean =>
    /^(methods?|operations?|functions?|members?|related|section|optional|stuff)$/i.test(word) ||
    (fillerWords.has(word.toLowerCase()) && word !== "and");
  const words = spelledWordsOf(naming.group.heading ?? "").filter((word) => !isPadding(word));
  const plain = words.map((word) => (word.length > 4 ? word.toLowerCase() : word));
  return plain.length > 0 && plain.length <= 3 ? ofThing(naming, plain) : [];
}

/** `OrderReader` and `OrderWriter` for the two sides of an `OrderRepository`. */
function bySide(naming: Naming, access: string): string[] {
  const doer = capitalize(doerOf(access));
  const nouns = naming.terms.length > 1 ? nounsSharedBy(naming) : [];
  const own = spelledWordsOf(naming.subject);
  const thing = nouns.length > 0 ? nouns : own.length > 1 && roles.test(naming.subject) ? own.slice(0, -1) : [];
  return [...(thing.length > 0 ? [pascal(withLast(thing, singularOf)) + doer] : []), ...ofAction(naming, access)];
}

/** Words that say what kind of thing a contract is, and not what it holds. */
const roles = /(Repository|Repo|Store|Storage|Service|Port|Gateway|Manager|Client|Provider|Api|Dao)$/;

/** By the nouns and the verb that most members share. */
function byWords(naming: Naming): string[] {
  const { contract, group, subject, terms } = naming;
  // `dragAndDrop` sums up `drag` and `drop`.
  const sum = group.members.find(
    (name) => name.includes("And") && name.split("And").every((part) => group.members.includes(part.toLowerCase())),
  );
  if (sum) return ofThing(naming, [sum]);

  const nouns = nounsSharedBy(naming);
  const verbs = best(
    groupBy(terms, ({ verb }) => undoneBy(verb ?? "")),
    ([verb, same]) => (verb ? same.length : 0),
  );
  const verb = verbs && verbs[0] && verbs[1].length * 2 > terms.length ? verbs[0] : undefined;
  if (nouns.length === 0) {
    // Commands on the contract's own subject, such as `adjustStock` and `reserveStock` in a `StockPort`.
    const [own, other] = unique(terms.map((one) => pascal(withLast(one.nouns, singularOf))));
    if (!verb && own && other === undefined && !terms.some(reads)) return [`${own}Writer`];
    const isBare = terms.some((one) => one.nouns.length === 0);
    if (!verb || (plainVerbs.has(verb) && !isBare && !naming.isPart)) return [];
    return plainVerbs.has(verb) && terms.every(reads)
      ? ofAction(naming, "read")
      : [...byObject(naming, verb), ...ofAction(naming, verb)];
  }
  // `query(text)` beside `createQueryBuilder` is a thing that one does.
  const command = group.members.find((name) => nouns.length === 1 && stemOfSpelled(nouns.join()) === stemOf(name));
  if (command && isVerb(command) && firstParameterOf(contract, command) && !naming.isPart)
    return ofAction(naming, command);
  // In `toggleMaximize` the second verb is the one that counts.
  const [sole = ""] = nouns.length === 1 ? nouns.map((noun) => noun.toLowerCase()) : [];
  if (/^(toggle|do|try)$/.test(verb ?? "") && isVerb(sole)) return ofAction(naming, sole);

  const phrase = nouns.map(stemOfSpelled).join();
  // "With tables" would mislead where other members are about tables too, so the name must say what is done to them.
  const isShared = ownMemberNames(contract).some(
    (name) =>
      !group.members.includes(name) &&
      name !== group.flag?.question.member &&
      termsOf(contract, name).nouns.map(stemOfSpelled).join() === phrase,
  );
  const action = actionOf(naming, verb);
  const thing = pascal(withLast(nouns, singularOf));
  const doer = action && isVerb(action) ? [`${thing}${capitalize(doerOf(action))}`] : [];
  const qualified = doer.map((name) => (name.endsWith(subject) ? name : `${name}${subject}`));
  // `page()` and `origin` are things that a value has. Verbs make a role.
  const isRole = isShared || terms.some((one) => one.verb !== undefined && one.nouns.length > 0 && one.verb !== "as");
  // All parts of a contract are best named alike, and its subject tells them from those of another.
  const isAlike =
    naming.isPart &&
    terms.length > 1 &&
    !terms.every((one) => one.verb === action) &&
    action !== "read" &&
    action !== "write";
  // An action with no word for its doer is spelled out: `WithRollbackToSavepoint`.
  const [only, other] = group.members;
  if (isShared && verb && doer.length === 0 && only && !other) return ofThing(naming, [only]);
  return isRole && !isAlike ? [...doer, ...qualified, ...ofThing(naming, nouns)] : [...ofThing(naming, nouns), ...doer];
}

/** What members do to their noun: the verb that they share where it says enough, else read, write or manage. */
function actionOf({ contract, group, terms }: Naming, verb: string | undefined): string | undefined {
  const has = (verbs: RegExp): boolean => terms.some((one) => verbs.test(one.verb ?? ""));
  if (has(/^(begin|start|open)$/) && has(/^(end|stop|close|finish)$/)) return "manage";
  const isShared = terms.every((one) => undoneBy(one.verb ?? "") === verb) || (verb && !plainVerbs.has(verb));
  if (isShared && !/^(get|is|has|as|to|on|fetch|set|change|toggle|enable|do|show)$/.test(verb ?? "")) return verb;
  if (terms.every(({ verb: own }) => own === "on")) return "handle";
  if (terms.every(({ verb: own }) => own === "is")) return "check";
  // A verb such as `show` has no doer that reads as one.
  if (verb === "show") return undefined;
  // `savepoint(name): void` is named as a thing, and is a command all the same.
  if (terms.every(reads) && group.members.some((name) => onlyReads(contract, name))) return "read";
  return terms.every(({ verb: own }) => /^(set|change|update|put|save|write)$/.test(own ?? "")) ? "write" : "manage";
}

/** `stream(query)` in a `QueryRunner` is done to the query, so the runner is not what can be streamed. */
function byObject({ contract, group, subject }: Naming, verb: string): string[] {
  const object = spelledWordsOf(subject)
    .slice(0, -1)
    .find((word) => group.members.every((name) => firstParameterOf(contract, name) === word.toLowerCase()));
  return object && isVerb(verb) ? [`${object}${capitalize(doerOf(verb))}`] : [];
}

function firstParameterOf(contract: Contract, name: string): string | undefined {
  const declaration = declarationIn(contract, name);
  return declaration && signatureOf(declaration)?.parameters[0]?.name.getText();
}

/** The nouns that most members have, as the shortest of them spells them, and in the plural if any does. */
function nounsSharedBy({ contract, group, terms }: Naming): string[] {
  const [only] = terms.length === 1 ? terms : [];
  if (only) return only.stems.length > 1 || !only.verb || plainVerbs.has(only.verb) ? [...only.nouns] : [];
  const shared = stemsSharedBy(contract, group.members);
  const phrases = terms.map(({ nouns }) => nouns.filter((noun) => shared.includes(stemOfSpelled(noun))));
  const isPlural = (words: readonly string[]): boolean => withLast(words, singularOf).join() !== words.join();
  return best(phrases, (words) => words.length + Number(isPlural(words)) / 2) ?? [];
}

function withLast(words: readonly string[], inflect: (word: string) => string): string[] {
  const last = words.at(-1) ?? "";
  return /^.?\P{Lu}+$/u.test(last)
    ? [...words.slice(0, -1), inflect(last.toLowerCase())].map(capitalize)
    : words.map(capitalize);
}

function ofThing({ subject, isPart, terms, group }: Naming, nouns: readonly string[]): string[] {
  const last = stemOfSpelled(nouns.at(-1) ?? "");
  // What can be added and dropped comes in numbers.
  const isCounted =
    (terms.length > 1 && terms.some(({ verb }) => /^(add|create|drop|remove|delete)$/.test(verb ?? ""))) ||
    group.feature?.some((word) => stemOf(word) === last && singularOf(word) !== word);
  const many = pascal(isCounted ? withLast(nouns, pluralOf) : nouns);
  const one = pascal(withLast(nouns, singularOf));
  // The tags of a `NoteStore` are in a `TagStore`, or failing that a `NoteTagStore`.
  const role = spelledWordsOf(subject).length > 1 ? roles.exec(subject)?.[0] : undefined;
  const owner = role ? subject.slice(0, -role.length) : "";
  const short = role ? [`${one}${role}`, `${owner}${one}${role}`] : [`${one}${subject}`];
  const part = [...(one.endsWith(subject) ? [] : short), `${one}Operations`];
  const kind = subject ? [`${subject}With${many}`] : [];
  return isPart ? [...part, ...kind] : [...kind, `Supports${many}`, ...part];
}

function ofAction({ subject, isPart }: Naming, verb: string): string[] {
  // No dictionary has every verb. A command with a silent "e" is one for sure, as `chmod` is not.
  if (!(isVerb(verb) || /^\w{4,}[^aeiou]e$/.test(verb)) || /^(get|put|set|do|has|is)$/.test(verb))
    return [`${subject}With${capitalize(verb)}`];
  const able = capitalize(ableOf(verb));
  const doer = `${subject}${capitalize(doerOf(verb))}`;
  // A `Reader` that reads is not readable.
  if (
    wordsOf(subject)
      .map(stemOf)
      .includes(stemOf(doerOf(verb)))
  )
    return [`${subject}With${capitalize(verb)}`];
  return isPart && /^(read|write)$/.test(verb)
    ? [doer, `${able}${subject}`]
    : [`${able}${subject}`, `${subject}With${capitalize(verb)}`];
}

/** By what the stubs say that they lack. */
function byFeature(naming: Naming): string[] {
  const words = naming.group.feature ?? [];
  const [first] = words;
  if (first === undefined || words.length > 3) return [];
  if (words.length === 1 && /..[ai]ble$/.test(first)) return [`${capitalize(first)}${naming.subject}`];
  const verb =
    words.length === 1 && (!first.endsWith("s") || /^(read|write)s$/.test(first)) ? verbBehind(first) : undefined;
  return verb ? ofAction(naming, verb) : ofThing(naming, words);
}

function byAccess(naming: Naming): string[] {
  const { terms, isPart } = naming;
  if (terms.length < 2) return [];
  if (terms.every(writes) || (isPart && !terms.some(reads) && terms.filter(writes).length * 2 > terms.length))
    return ofAction(naming, "write");
  return terms.every((one) => reads(one) && (isPart || one.verb)) && (isPart || !naming.group.mixed)
    ? ofAction(naming, "read")
    : [];
}

/** Of two verbs such as `pause` and `resume`, the second goes without saying, and so does data beside a verb. */
function byPair(naming: Naming): string[] {
  const actions = naming.terms.filter(({ verb }) => verb);
  const [first] = actions;
  // So does `symlink` beside `link`.
  const root = naming.terms
    .map(({ stems }) => stems.join())
    .find((stem, _, all) => stem && all.every((other) => other.endsWith(stem)));
  if (root && naming.terms.length > 1 && isVerb(root)) return ofThing(naming, [pluralOf(root)]);
  const areBare = naming.terms.length <= 2 && actions.every(({ nouns }) => nouns.length === 0);
  return first?.verb && areBare ? ofAction(naming, first.verb) : [];
}
