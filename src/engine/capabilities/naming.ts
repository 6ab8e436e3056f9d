import ts from "typescript";
import { best, groupBy, unique } from "../basics/collections";
import { isFlagName, isNegativeName } from "../basics/flag-words";
import { capitalize, wordsOf } from "../basics/wording";
import type { Contract } from "../contracts/contracts";
import { stemOf } from "../flags/flag-links";
import { topicOf, topicWords, type Flag } from "../flags/flags";
import type { Model } from "../program/model";
import { spellingsInProject } from "../program/references";
import { isIdentifierName, lastName } from "../syntax/names";
import type { Group } from "./groups";

const set = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Verbs where "-able" says what the object lets you do to it. */
const takesAble = set(`abort append cancel clear clone close configure connect copy delete drain edit execute export
  filter flush index insert inspect iterate list lock merge modify move mutate observe open patch pause peek query read
  refresh reload remove rename render replay reset resize restart restore resume retry rewind rotate save scroll search
  seek select serialize sort start stop stream subscribe suspend sync truncate undo redo update watch write zoom`);
/** Words that say too little to name anything. */
const vague = set(`get set is has add create make do on to from by for with all async sync handle find fetch load put
  of the and id if in at try new`);
const irregular = new Map([
  ["reset", "resett"],
  ["stop", "stopp"],
  ["run", "runn"],
  ["scan", "scann"],
  ["log", "logg"],
  ["map", "mapp"],
  ["zip", "zipp"],
  ["skip", "skipp"],
  ["drop", "dropp"],
  ["emit", "emitt"],
  ["commit", "committ"],
  ["submit", "submitt"],
  ["begin", "beginn"],
  ["merge", "merge"],
  ["iterate", "iter"],
  ["mutate", "mut"],
  ["modify", "modifi"],
]);
/** Globals of other platforms, which a project may not load but its users may. */
const wellKnown = set("ReadableStream WritableStream Transferable Disposable AsyncDisposable Iterable");

function able(verb: string): string {
  return capitalize(/[ai]ble$/.test(verb) ? verb : `${irregular.get(verb) ?? verb.replace(/e$/, "")}able`);
}

function gerund(verb: string): string {
  const doubled = irregular.get(verb);
  return capitalize(`${doubled?.startsWith(verb) && doubled !== verb ? doubled : verb.replace(/(?<!e)e$/, "")}ing`);
}

function pascal(words: readonly string[]): string {
  return words.map(capitalize).join("");
}

/** Hands out names that clash with nothing in the project, and with no global. */
export class Namer {
  private readonly given = new Set<string>();

  constructor(private readonly model: Model) {}

  /** The first free name of `wishes`, else the first with a number. */
  take(wishes: readonly string[], near: ts.Node): string {
    const valid = wishes.filter(isIdentifierName);
    let name = valid.find((wish) => this.isFree(wish, near));
    for (let count = 2; name === undefined; count++) {
      const numbered = `${valid[0] ?? "Capability"}${count}`;
      if (this.isFree(numbered, near)) name = numbered;
    }
    this.given.add(name);
    return name;
  }

  isFree(name: string, near: ts.Node): boolean {
    if (this.given.has(name) || wellKnown.has(name)) return false;
    if (this.model.checker.resolveName(name, near, ts.SymbolFlags.All, false)) return false;
    // A name declared in another file could meet this one in a barrel, or in a file that needs both.
    return !spellingsInProject(this.model, name).some((spelling) => {
      const { parent } = spelling;
      const isProperty =
        ts.isClassElement(parent) ||
        ts.isTypeElement(parent) ||
        ts.isEnumMember(parent) ||
        ts.isPropertyAssignment(parent);
      return ts.isIdentifier(spelling) && !isProperty && lastName(parent) !== spelling;
    });
  }
}

/** The `I` of `IStream`, and the rest. */
export function splitPrefix(name: string): [string, string] {
  return /^I\p{Lu}\p{Ll}/u.test(name) ? ["I", name.slice(1)] : ["", name];
}

export function coreWishes(contract: Contract): string[] {
  return [`${contract.name}Core`, `${contract.name}Base`];
}

/** Names for a group, best first. */
export function capabilityWishes(contract: Contract, group: Group, byClients: boolean): string[] {
  const [prefix, named] = splitPrefix(contract.name);
  const subject = isIdentifierName(named) ? named.replace(/^(Abstract|Base)(?=\p{Lu})|(?<=.)Base$/u, "") : "";
  const fromFlag = group.flag ? flagWishes(group.flag, subject) : [];
  return unique([...fromFlag, ...memberWishes(group, subject, byClients)]).map((name) => prefix + name);
}

function flagWishes({ question, negative }: Flag, subject: string): string[] {
  const topic = topicWords(question);
  const [verb] = topic;
  if (verb === undefined) return [];
  const isState = /^is[A-Z]/.test(topicOf(question)) && !isFlagName(topicOf(question));
  if (isState || (negative && !isNegativeName(topicOf(question))))
    return negative ? [] : [`${pascal(topic)}${subject}`];
  const stem = [...takesAble].find((known) => stemOf(known) === stemOf(verb));
  const name =
    topic.length === 1 && (stem || /[ai]ble$/.test(verb))
      ? able(/[ai]ble$/.test(verb) ? verb : (stem ?? verb))
      : undefined;
  return name
    ? [name, `${name}${subject}`, `${subject}${name}`]
    : [`Supports${pascal(topic)}`, `${subject}With${pascal(topic)}`];
}

function memberWishes(group: Group, subject: string, byClients: boolean): string[] {
  const words = group.members.map((member) => wordsOf(member).filter((word) => word !== "symbol"));
  const own = wordsOf(subject).map(stemOf);
  const half = group.members.length / 2;
  const [verb, verbs] = commonest(words.map((parts) => parts.slice(0, 1).filter((word) => !vague.has(word))));
  const [noun, nouns] = commonest(
    words.map((parts) =>
      parts
        .slice(vague.has(parts[0] ?? "") || !byClients ? 1 : 0)
        .filter((word) => !vague.has(word) && !own.includes(stemOf(word))),
    ),
  );
  const whole = pascal(words[0] ?? []);

  const byNoun =
    noun && nouns > half && (nouns > 1 || !verb) ? [`${capitalize(noun.replace(/(?<=[^su])s$/, ""))}${subject}`] : [];
  const byVerb: string[] = [];
  if (verb && (verbs > half || !byClients)) {
    if (own.includes(stemOf(verb))) byVerb.push(`Supports${gerund(verb)}`);
    else if (takesAble.has(verb) && !(byClients && (words[0]?.length ?? 0) > 1 && nouns >= verbs))
      byVerb.push(`${able(verb)}${subject}`);
    else if (verbs > half && (verbs > 1 || /(ize|ise|ate|ify|ct|pt|ress|code)$/.test(verb)))
      byVerb.push(`${gerund(verb)}${subject}`);
  }
  const byClient =
    group.client && isIdentifierName(group.client) && group.members.length > 1
      ? [`${capitalize(group.client)}${subject}`]
      : [];
  const ranked = nouns > verbs || (byClients && nouns === verbs) ? [...byNoun, ...byVerb] : [...byVerb, ...byNoun];
  return [...ranked, ...byClient, `${subject}With${whole}`];
}

/** The word that most of the lists have, and in how many. */
function commonest(lists: readonly (readonly string[])[]): [string | undefined, number] {
  const groups = groupBy(
    lists.flatMap((words) => unique(words)),
    stemOf,
  );
  const winner = best(groups.values(), (words) => words.length);
  return [winner?.[0], winner?.length ?? 0];
}
