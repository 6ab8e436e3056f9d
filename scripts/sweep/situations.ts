// Published code compiles, so the fixes for a class that lacks members have no place in it. These make such places.
import ts from "typescript";
import { ownFilesOf } from "./programs";

/** Each gives, for one class and one of its bases, the changed text that leaves the class without a member. */
const stagers = { "implement-capabilities": takeMemberOut, "move-to-optional-capability": addMember };

/** The situations for a refactoring, one for each base: some changed `texts`, and the class to fix. */
export function situationsFor(id, program) {
  const checker = program.getTypeChecker();
  const files = id in stagers ? ownFilesOf(program) : [];
  const situations = new Map();
  for (const heir of files.flatMap((file) => file.statements.filter(isConcreteClass))) {
    for (const reference of heir.heritageClauses?.flatMap(({ types }) => types) ?? []) {
      const base = checker.getTypeAtLocation(reference).getSymbol()?.declarations?.find(makesDemands);
      const isNew = base && files.includes(base.getSourceFile()) && !situations.has(base);
      const texts = isNew && stagers[id](checker, heir, base, files);
      if (texts) situations.set(base, { texts, fileName: heir.getSourceFile().fileName, name: heir.name.text });
    }
  }
  return [...situations.values()];
}

/** The name of a situation's class, in any version of its file. */
export function heirIn(file, { name }) {
  return file.statements.find((statement) => isConcreteClass(statement) && statement.name.text === name).name;
}

const isAbstract = (node) => (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract) !== 0;
const isConcreteClass = (node) => ts.isClassDeclaration(node) && node.name && !isAbstract(node);
const makesDemands = (node) => ts.isInterfaceDeclaration(node) || (ts.isClassDeclaration(node) && isAbstract(node));

function withText(node, start, end, text) {
  const file = node.getSourceFile();
  return new Map([[file.fileName, file.text.slice(0, start) + text + file.text.slice(end)]]);
}

function addMember(_checker, _heir, base) {
  const member = `${isAbstract(base) ? "abstract " : ""}brandNew(): void;\n`;
  return base.members.length > 0 && withText(base, base.end - 1, base.end - 1, member);
}

/** Renames the method that the project calls least, so that what its body uses stays in use. */
function takeMemberOut(checker, heir, base, files) {
  const inherited = checker.getBaseTypes(checker.getTypeAtLocation(heir));
  const named = (owner, name) => owner.members.filter((member) => member.name?.getText() === name);
  const isDemanded = (name) =>
    named(base, name).some((member) => (isAbstract(base) ? isAbstract(member) : !member.questionToken)) &&
    inherited.every((type) => type.getProperty(name)?.declarations.every(isAbstract) ?? true);
  const calls = ({ name }) => files.reduce((sum, { text }) => sum + text.split(`.${name.text}(`).length, 0);
  const [method] = heir.members
    .filter((member) => ts.isMethodDeclaration(member) && ts.isIdentifier(member.name))
    .filter(({ name }) => named(heir, name.text).length === 1 && isDemanded(name.text))
    .sort((a, b) => calls(a) - calls(b));
  if (!method || base.members.length < 2) return undefined;
  const head = method.getText().slice(0, method.name.end - method.getStart());
  return withText(method, method.getStart(), method.name.end, `${head.replace(/\boverride /, "")}TakenOut`);
}
