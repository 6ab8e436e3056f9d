// The signs that a wrapper leaves members out on purpose.
import ts from "typescript";
import { wordsOf } from "../../basics/wording";
import { subclassesOfClass, type Contract } from "../../reading/contracts/contracts";
import { ownDeclarations, type ImplementerBody } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { displayName } from "../../reading/syntax/names";
import { enclosingFunction } from "../../reading/syntax/nodes";
import { flagTopicsOf } from "../capabilities/flag-topics";
import { saysYes } from "../flags/flag-links";
import { ownStubsOf } from "../stubs/stubs";

const restrictingWord =
  /^(only|readonly|restrict\w*|sandbox\w*|immutable|frozen|without|no|non|un\w+able|dry|muted?|silent|mask\w*|hid(e|den|ing))$/;
const saysOnPurpose =
  /\b(on purpose|by design|deliberate|intentional|restrict|hides|(do|does|must|should|will) ?n[o']t (be )?(forward|pass|expose|propagate|delegate|own)|never (forward|pass|expose)|not (forwarded|exposed|ours))/i;

/** A class, or the function that makes a literal. */
export function codeAround(node: ImplementerBody): ts.Node {
  return ts.isClassLike(node) ? node : (enclosingFunction(node) ?? ts.findAncestor(node, ts.isStatement) ?? node);
}

export function isNamedAsRestriction(node: ImplementerBody): boolean {
  return wordsOf(displayName(node)).some((word) => restrictingWord.test(word));
}

/** A wrapper that refuses some members, says that it hides them, or makes its members at run time. */
export function mayRestrict(model: Model, node: ImplementerBody): boolean {
  const scope = codeAround(node);
  const statement = ts.findAncestor(scope, ts.isStatement) ?? scope;
  const comments = statement.getSourceFile().text.slice(statement.pos, statement.getStart());
  return (
    saysOnPurpose.test(comments) ||
    /\bnew Proxy\b|Object\.(assign|defineProperty|defineProperties|setPrototypeOf)\(this\b|\bthis(?: as \w+\))?\[\w+\] =/.test(
      scope.getText(),
    ) ||
    ownStubsOf(model, node).some(({ kind }) => kind === "unsupported")
  );
}

/** Whether the author has dealt with a member in another way: used it, assigned it, explained it or said no to it. */
export function isHandledOtherwise(model: Model, node: ImplementerBody, contract: Contract, name: string): boolean {
  const [own] = ownDeclarations(node, name);
  if (own && saysOnPurpose.test(own.getFullText())) return true;
  const scope = codeAround(node);
  const rest = own ? scope.getText().replace(own.getText(), "") : scope.getFullText();
  const word = name.replace(/\W/g, "\\$&");
  // `Promise.resolve` is no mention of `resolve`.
  const mention = new RegExp(String.raw`(?<!\b[A-Z]\w*)\.${word}\b|["'\x60]${word}["'\x60(]|(//|\*).*\b${word}\b`);
  if (mention.test(rest)) return true;
  const subclasses = subclassesOfClass(model, node).map(({ declaration }) => declaration as ImplementerBody);
  if (subclasses.length > 0 && subclasses.every((subclass) => ownDeclarations(subclass, name).length > 0)) return true;
  return flagTopicsOf(model, contract).some(
    ({ flag, members }) =>
      members.includes(name) &&
      ownDeclarations(node, flag.question.member).length > 0 &&
      saysYes(model, node, flag) === false,
  );
}
