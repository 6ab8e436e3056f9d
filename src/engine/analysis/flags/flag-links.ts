import type ts from "typescript";
import { best } from "../../basics/collections";
import { stemOf } from "../../basics/english";
import { isFlagName, isNegativeName } from "../../basics/flag-words";
import { fillerWords, readingVerbs, writingVerbs } from "../../basics/verbs";
import { wordsOf } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import { declarationsIn, type Implementer, type ImplementerNode } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { isFixed } from "../../reading/program/references";
import { functionOf } from "../../reading/program/symbols";
import type { Access } from "../../reading/syntax/names";
import { descendants, isThis, soleExpression, unwrap } from "../../reading/syntax/nodes";
import { fieldsReadBy } from "../stubs/conditions";
import { featureOf } from "../stubs/features";
import { supportOf } from "../support/support";
import { accessesOf, accessesWhere } from "./accesses";
import { constantAnswer } from "./answers";
import { checkOn } from "./checks";
import { flagName, hasFlagName, isWordedAsPromise, questionsOf, topicOf, topicWords, type Flag } from "./flags";
import { knownAt } from "./known-at-use";

/** Every question as a positive and as a negative flag. One object each, so that flags can be compared by identity. */
export const candidateFlags = cached((model, contract: Contract): Flag[] =>
  questionsOf(model, contract).flatMap((question) =>
    [false, true].map((negative) => ({ question, name: flagName(question), negative })),
  ),
);

/** The candidates that a name, a table or a bit mask shows to be flags, with no other evidence. */
export function namedFlags(model: Model, contract: Contract): Flag[] {
  return candidateFlags(model, contract).filter(({ question, negative }) => {
    const topic = topicOf(question);
    return (isFlagName(topic) || question.field || question.mask) && isNegativeName(topic) === negative;
  });
}

const answerOf = cached((model, node: ImplementerNode, question: Flag["question"]) =>
  constantAnswer(model, node, question),
);

/** Whether an implementer always says that the flag's members work; undefined where that varies. */
export function saysYes(model: Model, node: ImplementerNode, flag: Flag): boolean | undefined {
  const answer = answerOf(model, node, flag.question);
  return answer === undefined ? undefined : answer !== flag.negative;
}

/** One member of a contract, whose flag is looked for. */
interface Subject {
  readonly contract: Contract;
  readonly implementers: readonly Implementer[];
  readonly member: string;
}

/** The flags that best explain whether a member works. More than one means that the evidence is tied. */
export function flagsFor(
  model: Model,
  contract: Contract,
  implementers: readonly Implementer[],
  member: string,
): Flag[] {
  const candidates = candidateFlags(model, contract).filter((flag) => flag.question.member !== member);
  const scores = new Map(candidates.map((flag) => [flag, score(model, flag, { contract, implementers, member })]));
  const highest = best(scores.values(), (points) => points) ?? 0;
  return highest > 0 ? candidates.filter((flag) => scores.get(flag) === highest) : [];
}

const noTally = {
  predictsStub: 0,
  predictsNoop: 0,
  confirms: 0,
  varies: 0,
  lies: 0,
  denies: 0,
  silent: 0,
  decides: 0,
  sharesState: 0,
};

/** How a flag's answers compare with a member's support, in numbers of implementers. */
type Tally = typeof noTally;

function tally(model: Model, flag: Flag, { implementers, member }: Subject): Tally {
  const seen = { ...noTally };
  for (const { node } of implementers) {
    const { level, deferred } = supportOf(model, node, member);
    if (deferred) continue;
    const says = saysYes(model, node, flag);
    if (level === "stub" || level === "absent") seen[says === undefined ? "silent" : says ? "lies" : "predictsStub"]++;
    else if (level === "noop") seen.predictsNoop += Number(says === false);
    else if (level === "implemented") seen[says === undefined ? "varies" : says ? "confirms" : "denies"]++;
    else seen[conditionLink(model, node, member, flag) ?? "varies"]++;
  }
  return seen;
}

/** Values that agree are no reason by themselves: with few implementers, they agree by chance. */
function score(model: Model, flag: Flag, subject: Subject): number {
  const { question } = flag;
  const polarityFitsName = isNegativeName(topicOf(question)) === flag.negative;
  const isNamedAsFlag = hasFlagName(question);
  if (isFlagName(topicOf(question)) && !polarityFitsName) return 0;
  const seen = tally(model, flag, subject);
  const hasStub = seen.predictsStub + seen.lies + seen.silent > 0;
  const explains = seen.predictsStub + seen.predictsNoop + seen.sharesState > 0;
  const isMode = question.by === "===";
  // A kind such as `type === "page"` is a flag only where it settles the matter for every implementer.
  if (isMode && seen.varies + seen.silent + seen.lies + seen.denies > 0) return 0;
  // With no stub to explain, `isClosed` or `canUndo` is state. Only a flag's name tells it from `isSeekable`.
  if (!hasStub && !isMode && !(isNamedAsFlag && topicWords(question).length > 0)) return 0;
  const decides = seen.decides > 0 && polarityFitsName;
  if (!decides && !explains && !(hasStub && isNamedAsFlag)) return 0;
  if (!decides && !isNamedAsFlag && isState(model, flag, subject)) return 0;

  // A value that may be anything where the member always throws is a user's setting, unless it is worded as a promise.
  const isSetting = seen.silent > 0 && seen.predictsStub === 0 && !decides && !isWordedAsPromise(question);

  const contradicted = seen.lies + seen.denies > 0;
  const predicts = seen.predictsStub > 0 && !contradicted && (seen.confirms > 0 || isNamedAsFlag);
  const similarity = polarityFitsName ? similarityOf(model, flag, subject, seen) : 0;
  const named =
    !isSetting && similarity > 0 && (predicts || (isNamedAsFlag && similarity >= 1 && (hasStub || explains)));
  const guards = seen.denies === 0 && (isNamedAsFlag || !contradicted) && guardsMostUses(model, flag, subject);
  if (!decides && !named && !guards) return 0;
  // The weights only rank: a test in the member, then answers that predict, then shared words, then callers' checks.
  const evidence = 8 * Number(decides) + 6 * Number(predicts) + 3 * Number(guards && !contradicted);
  return 2 + evidence + 4 * similarity + Number(guards) + Number(isNamedAsFlag) - Number(seen.silent > 0);
}

/**
 * How closely a flag's words fit a member: from 1 up where they are in its name or its stubs' messages, and below
 * that where they have only a word or the kind of verb in common, which holds only if the values agree too.
 */
function similarityOf(model: Model, flag: Flag, { implementers, member }: Subject, seen: Tally): number {
  const topic = contentOf(topicWords(flag.question));
  const shareIn = (words: readonly string[]): number =>
    topic.filter((stem) => words.map(stemOf).includes(stem)).length / Math.max(topic.length, 1);
  const words = wordsOf(member);
  const inName = shareIn(words);
  if (inName === 1) return 1 + topic.length / words.length / 4;
  const stubs = implementers.flatMap(({ node }) => supportOf(model, node, member).stub ?? []);
  if (stubs.some((stub) => shareIn(featureOf(model, stub)) === 1)) return 1;
  const [only] = topic.length === 1 ? topic : [];
  const verbs = only === stemOf("write") ? writingVerbs : only === stemOf("read") ? readingVerbs : undefined;
  if (verbs?.has(words[0] ?? "")) return seen.denies === 0 && seen.predictsStub > 0 ? 1 : 0.5;
  return inName >= 0.5 ? inName : 0;
}

function contentOf(words: readonly string[]): string[] {
  return words.filter((word) => !fillerWords.has(word)).map(stemOf);
}

export function isGuardedBy(model: Model, { question, negative }: Flag, use: Access): boolean {
  const { answers } = knownAt(model, unwrap(use.expression));
  return answers.some(({ check, yes }) => check.question.key === question.key && yes !== negative);
}

function guardsMostUses(model: Model, flag: Flag, { contract, member }: Subject): boolean {
  const isGuarded = (use: Access): boolean => isGuardedBy(model, flag, use);
  // Most candidates guard nothing, and that shows without the type of every value that has a member of this name.
  if (accessesWhere(model, contract, member, isGuarded).length === 0) return false;
  const uses = accessesOf(model, contract, member).filter(
    (use) => !model.isInTest(use) || model.isInTest(contract.declaration),
  );
  // An implementer's calls of its own member need no check.
  const counted = uses.filter((use) => !isThis(use.expression) || isGuarded(use));
  const guarded = counted.filter(isGuarded).length;
  return guarded > 0 && guarded * 2 >= counted.length;
}

/** Whether methods switch the field behind a flag on and off, so that it says what an object is doing just now. */
function isState(model: Model, flag: Flag, { implementers }: Subject): boolean {
  return implementers.some(({ node }) => fieldsBehind(model, node, flag).some((field) => !isFixed(model, field)));
}

function fieldsBehind(model: Model, node: ImplementerNode, flag: Flag): ts.Declaration[] {
  return declarationsIn(model, node, flag.question.member).flatMap((declaration) => {
    const fn = functionOf(declaration);
    const value = fn && soleExpression(fn);
    return !fn ? [declaration] : value ? (fieldsReadBy(model, value) ?? []) : [];
  });
}

/** How a conditional member's test is tied to the flag: it asks the flag, or reads the field that the flag reads. */
function conditionLink(
  model: Model,
  node: ImplementerNode,
  member: string,
  flag: Flag,
): "decides" | "sharesState" | undefined {
  const tests = (supportOf(model, node, member).conditions ?? []).filter((c) => !c.argument).map((c) => c.test);
  const selves = tests.flatMap((test) => descendants(test, isThis));
  if (flag.question.by !== "===" && selves.some((self) => checkOn(model, self)?.question.key === flag.question.key))
    return "decides";
  const behindFlag = fieldsBehind(model, node, flag);
  const shares = tests.some((test) => fieldsReadBy(model, test)?.some((field) => behindFlag.includes(field)));
  return shares || (tests.length > 0 && isAbout(flag, member)) ? "sharesState" : undefined;
}

export function isAbout(flag: Flag, name: string): boolean {
  const stems = wordsOf(name).map(stemOf);
  return topicWords(flag.question).some((word) => stems.includes(stemOf(word)));
}
