import ts from "typescript";
import { best } from "../basics/collections";
import { isFlagName, isNegativeName } from "../basics/flag-words";
import { wordsOf } from "../basics/wording";
import type { Contract } from "../contracts/contracts";
import { declarationsIn, type Implementer, type ImplementerNode } from "../contracts/implementers";
import { cached, cachedPair, type Model } from "../program/model";
import { functionOf } from "../program/symbols";
import { fieldsReadBy } from "../stubs/conditions";
import { supportOf } from "../support/support";
import { descendants, isThis, soleExpression, unwrap } from "../syntax/nodes";
import { accessesOf } from "./accesses";
import { checkOn } from "./checks";
import { constantAnswer, flagName, questionsOf, topicOf, topicWords, type Flag } from "./flags";
import { factsAt } from "./known-at-use";

/** Both readings of every question. One object each, so that flags can be compared by identity. */
export const candidateFlags = cached((model, contract: Contract): Flag[] =>
  questionsOf(model, contract).flatMap((question) =>
    [false, true].map((negative) => ({ question, name: flagName(question), negative })),
  ),
);

const answerOf = cachedPair(constantAnswer);

/** Whether an implementer always says that the flag's members work; undefined where that varies. */
export function saysYes(model: Model, node: ImplementerNode, flag: Flag): boolean | undefined {
  const answer = answerOf(model, node, flag.question);
  return answer === undefined ? undefined : answer !== flag.negative;
}

/** The flags that best explain whether a member works. More than one means that the evidence is tied. */
export function flagsFor(
  model: Model,
  contract: Contract,
  implementers: readonly Implementer[],
  member: string,
): Flag[] {
  const candidates = candidateFlags(model, contract).filter((flag) => flag.question.member !== member);
  if (candidates.length === 0) return [];
  const answers = accessesOf(model, contract, member).flatMap((use) => factsAt(model, unwrap(use.expression)).answers);
  const scores = new Map(
    candidates.map((flag) => {
      const guards = answers.some(
        ({ check, yes }) => check.question.key === flag.question.key && yes !== flag.negative,
      );
      return [flag, score(model, flag, implementers, member, guards)];
    }),
  );
  const highest = best(scores.values(), (points) => points) ?? 0;
  return highest > 0 ? candidates.filter((flag) => scores.get(flag) === highest) : [];
}

function score(
  model: Model,
  flag: Flag,
  implementers: readonly Implementer[],
  member: string,
  guards: boolean,
): number {
  const topic = topicOf(flag.question);
  const readsRight = isNegativeName(topic) === flag.negative;
  const named = readsRight && isAbout(flag, member);
  const soundsLikeFlag =
    isFlagName(topic) ||
    isFlagName(flag.question.member) ||
    /^(capabilities|caps|features)$/.test(flag.question.member);
  if (isFlagName(topic) && !readsRight) return 0;

  const seen = {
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
  for (const { node } of implementers) {
    const { level, deferred } = supportOf(model, node, member);
    const says = saysYes(model, node, flag);
    if (deferred) continue;
    if (level === "stub" || level === "absent") seen[says === undefined ? "silent" : says ? "lies" : "predictsStub"]++;
    else if (level === "noop") seen.predictsNoop += Number(says === false);
    else if (level === "implemented") seen[says === undefined ? "varies" : says ? "confirms" : "denies"]++;
    else {
      const link = conditionLink(model, node, member, flag);
      seen[link ?? "varies"]++;
    }
  }

  const decides = seen.decides > 0 && readsRight;
  const hasStub = seen.predictsStub + seen.lies + seen.silent > 0;
  const contradicted = seen.lies + seen.denies > 0;
  const predicts = seen.predictsStub > 0 && !contradicted && (seen.confirms > 0 || soundsLikeFlag);
  const linked =
    decides ||
    predicts ||
    (named && soundsLikeFlag && (hasStub || seen.sharesState > 0 || seen.predictsNoop > 0)) ||
    (guards &&
      seen.denies === 0 &&
      (seen.predictsStub > 0 || seen.predictsNoop > 0 || seen.sharesState > 0 || (hasStub && soundsLikeFlag)));
  // With no stub to explain, `isClosed` or `canUndo` is state. Only a flag's name tells it from `isSeekable`.
  if (!linked || (!hasStub && !(soundsLikeFlag && topicWords(flag.question).length > 0))) return 0;
  const evidence = 8 * Number(decides) + 6 * Number(predicts) + 3 * Number(guards && !contradicted);
  return 2 + evidence + 4 * Number(named) + Number(soundsLikeFlag) - Number(seen.silent > 0);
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
  if (selves.some((self) => checkOn(model, self)?.question.key === flag.question.key)) return "decides";
  const behindFlag = declarationsIn(model, node, flag.question.member).flatMap((declaration): ts.Declaration[] => {
    const fn = functionOf(declaration);
    const value = fn && soleExpression(fn);
    return value ? (fieldsReadBy(model, value) ?? []) : [];
  });
  const shares = tests.some((test) => fieldsReadBy(model, test)?.some((field) => behindFlag.includes(field)));
  return shares || (tests.length > 0 && isAbout(flag, member)) ? "sharesState" : undefined;
}

export function isAbout(flag: Flag, name: string): boolean {
  const stems = wordsOf(name).map(stemOf);
  return topicWords(flag.question).some((word) => stems.includes(stemOf(word)));
}

/** Enough of a word to match "write" with "writable" and "writing". */
export function stemOf(word: string): string {
  const stem = word.replace(/(?<=..)([ai]ble|ing|ion|ions|ers?|es|ed|e|s)$/, "");
  return stem.replace(/(.)\1$/, "$1");
}
