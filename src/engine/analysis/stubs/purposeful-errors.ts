import ts from "typescript";
import { wordsOf } from "../../basics/wording";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { declarationAt, functionOf, initializerOf, quickSymbol } from "../../reading/program/symbols";
import { displayName, memberName, nameNode } from "../../reading/syntax/names";
import { descendants, isAssignment, unwrap, walk, type FunctionWithBody } from "../../reading/syntax/nodes";
import { wordingOf, type Failure } from "./failures";

// Members that always throw because the error is what they are for.

/** Whether the code shows it. `explicit` says that the error has a stub's words, such as "not supported". */
export function failsOnPurpose(model: Model, member: ts.Declaration, failure: Failure, explicit: boolean): boolean {
  const fn = functionOf(member);
  return fn !== undefined && (rethrows(model, fn, failure, explicit) || (!explicit && worksFirst(fn, failure)));
}

/** Whether only names and messages say so. Those choose a stub's kind, and never hide it. */
export function isWordedAsIntended(
  model: Model,
  member: ts.Declaration,
  owner: ts.Node,
  failure: Failure,
  explicit: boolean,
): boolean {
  const wording = wordingOf(model, failure);
  if (ts.isObjectLiteralExpression(owner) && saysNotReady.test(wording)) return true;
  return !explicit && (isNamedForFailing(member, owner) || isFault(wording) || saysAnswer(wording));
}

const saysNotReady =
  /\b(not|n't|never|no) (been |yet )*(set|provided|initiali[sz]ed|configured|injected|ready|loaded|provider)\b|\buninitiali[sz]ed\b|\b(within|inside|outside)\b.*provider/i;

/** What a working implementer may say too: that the thing asked for is not there, or is somewhere else. */
function saysAnswer(wording: string): boolean {
  // Only in a sentence: an error class that is called `NoSuch…` is as often about a whole kind of thing.
  return /\bnot found\b|\bredirect/i.test(wording) || /\b[Nn]o such (?!method)|(\bnot|n't) exist\b/.test(wording);
}

/** The POSIX codes by which an object says what it can never do. Every other one stands for something that went wrong. */
const lastingCodes = /^E(NOTSUP|OPNOTSUPP|NOSYS|ROFS|PERM|ACCES|BADF|INVAL|SPIPE|ISDIR|NOTDIR|NOTTY|XDEV|RROR|RR)$/;

export function hasLastingCode(wording: string): boolean {
  return wording.split(/\W+/).some((word) => lastingCodes.test(word));
}

/** Whether an error is one of a full disk, a lost connection or the like, which a member stages so that callers meet it. */
function isFault(wording: string): boolean {
  const codes = wording.split(" | ").flatMap((part) => /^E[A-Z]{2,}(?=$|:)/.exec(part) ?? []);
  return (
    codes.some((code) => !lastingCodes.test(code)) ||
    /\b(simulated|injected|forced|deliberate|intentional) (\w+ )?(fail|error|fault|crash)|\btimed? ?out\b|\bconnection (refused|reset|lost)|\b(disk|device) (is )?full|\bno space left/i.test(
      wording,
    )
  );
}

/** A handler that turns an event into an error, a command to fail, or a check whose way of saying no is to throw. */
const failingMember =
  /^_*(on[A-Z]|(throw|rethrow|fail|raise|panic|abort|reject|deny|assert|ensure|require|expect|unwrap|validate|verify|authorize)(?![a-z]))|Or(Throw|Fail)$/;

/** A class that stands for a failure: by an adjective, as `FailingTask` does, or by its whole name, as `Err` does. */
const failingOwner =
  /^((fail(ed|ing)?|faulty|flaky|broken|throwing|reject(ed|ing)|den(y|ied)|invalid)\b|(err|failure|none|nothing|left)$)/;

function isNamedForFailing(member: ts.Declaration, owner: ts.Node): boolean {
  const words = wordsOf(ts.isSourceFile(owner) || nameNode(owner) === owner ? "" : displayName(owner));
  // A state of a state machine throws on a move that it does not allow.
  const isState = words.length > 1 && words.at(-1) === "state";
  return failingMember.test(memberName(member) ?? "") || isState || failingOwner.test(words.join(" "));
}

/** Whether the member passes on an error that it was given, as an argument or when its object was made. */
function rethrows(model: Model, fn: FunctionWithBody, failure: Failure, explicit: boolean): boolean {
  const { site } = failure;
  const thrown = ts.isCallExpression(site) ? site.arguments[0] : ts.isThrowStatement(site) && site.expression;
  const source = thrown && quickSymbol(model, unwrap(thrown))?.valueDeclaration;
  if (source && !failure.cause && isGiven(source)) return true;
  if (explicit) return false;
  return descendants(site, ts.isIdentifier).some((identifier) => {
    const parameter = declarationAt(model, identifier);
    if (!parameter || !ts.isParameter(parameter) || parameter.parent !== fn) return false;
    const isWholeMessage = ts.isNewExpression(identifier.parent) && /^(message|msg|reason)$/.test(identifier.text);
    return isWholeMessage || /^(e|err|error|ex|exception|cause)$/.test(identifier.text) || isError(model, parameter);
  });
}

function isGiven(source: ts.Declaration): boolean {
  return ts.isParameter(source) || (ts.isPropertyDeclaration(source) && !initializerOf(source));
}

function isError(model: Model, parameter: ts.ParameterDeclaration): boolean {
  const type = model.checker.getTypeAtLocation(parameter).getNonNullableType();
  return ["message", "stack"].every((name) => type.getProperty(name));
}

/** Whether the member does more than log before it throws, as an `abort` that cleans up does. */
function worksFirst(fn: FunctionWithBody, failure: Failure): boolean {
  let works = false;
  walk(fn.body, (node) => {
    if (node === failure.site || ts.isThrowStatement(node)) return false;
    const call = ts.isExpressionStatement(node) && node.expression !== failure.site && unwrap(node.expression);

    works ||= isAssignment(node) || ts.isYieldExpression(node) || ts.isIterationStatement(node, false);
    works ||=
      ts.isTryStatement(node) ||
      (call !== false && !ts.isVoidExpression(call) && call.end <= failure.site.pos && !logs(call));
    return !works;
  });
  return works;
}

function logs(call: ts.Expression): boolean {
  return (
    descendants(call, isText).length > 0 ||
    (ts.isCallExpression(call) && /console|log|warn|debug|trace|report/i.test(call.expression.getText()))
  );
}

function isText(node: ts.Node): node is ts.Expression {
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
}

/** Throwing is the whole job of a member that returns `never`, of a Proxy trap and of a property descriptor. */
export function expectsFailure(model: Model, contract: Contract, declaration: ts.Declaration): boolean {
  if (!model.owns(contract.declaration) && ["ProxyHandler", "PropertyDescriptor"].includes(contract.name)) return true;
  const promised = membersOf(model, contract).get(memberName(declaration) ?? "")?.declarations ?? [];
  return promised.some(promisesToFail);
}

export function promisesToFail(declaration: ts.Node): boolean {
  const { type } = (functionOf(declaration) ?? declaration) as ts.SignatureDeclaration;
  if (!type) return false;
  return ts.isFunctionTypeNode(type) ? promisesToFail(type) : /^(never|Promise<never>)$/.test(type.getText());
}
