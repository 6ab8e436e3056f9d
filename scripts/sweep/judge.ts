// Holds an edit to the promise with nothing of the product's: a new program, and every file that can see the edit.
import ts from "typescript";
import { dependentsOf, ownFilesOf } from "./programs";

const keepsJavaScript = new Set(["split-interface", "intersection-parameter"]);
/** These delete members or declarations, and the comments on them. */
const deletes =
  /^(migrate|remove-stubs|add-guard|implement-capabilities|move-to-optional-capability|remove-unused-member|make-abstract|inline-.*|member-to-function)$/;

/** A judge of edits to the project that has `texts` in place of some of its files. */
export function createJudge(programWith, texts = new Map()) {
  const original = programWith(texts);

  /** What is wrong with an edit, which is nothing if it keeps the promise, and the errors that there are after it. */
  return function judge(id, files) {
    const changed = files.map(({ fileName }) => fileName);
    const editedTexts = new Map([...texts, ...files.map(({ fileName, after }) => [fileName, after])]);
    const edited = programWith(editedTexts);
    const errors = errorsIn(edited, dependentsOf(edited, [...changed, ...texts.keys()]));
    const oldErrors = errorsIn(original, [...new Set(errors.map(({ file }) => file.fileName))]);
    const newErrors = surplus(errors.map(labelOf), oldErrors.map(labelOf));
    // A few errors depend on the order in which files are checked, so a whole check as `tsc` makes it has the last word.
    const confirmed =
      newErrors.length > 0
        ? surplus(...[editedTexts, texts].map((version) => programWith(version)).map(allErrorsOf))
        : [];
    const emitted = keepsJavaScript.has(id) ? changed : [];
    const faults = [
      ...confirmed.map((error) => `new error ${error}`),
      ...emitted
        .filter((name) => emitOf(original, name) !== emitOf(edited, name))
        .map((name) => `the JavaScript of ${name} changed`),
      ...faultsInText(
        id,
        ...[original, edited].map((program) => changed.flatMap((name) => program.getSourceFile(name) ?? [])),
      ),
    ];
    return { faults, errors };
  };
}

function allErrorsOf(program) {
  return errorsIn(
    program,
    ownFilesOf(program).map(({ fileName }) => fileName),
  ).map(labelOf);
}

export function errorsIn(program, fileNames) {
  return fileNames
    .flatMap((name) => program.getSourceFile(name) ?? [])
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
}

/** The compiler has one code for each number of missing members. */
const sameError = { 2739: 2741, 2740: 2741 };

export function labelOf({ file, code }) {
  return `${file.fileName} TS${sameError[code] ?? code}`;
}

function emitOf(program, name) {
  let output = "";
  program.emit(program.getSourceFile(name), (_, text) => (output += text));
  return output;
}

function faultsInText(id, ...versions) {
  const [before, after] = versions
    .map((files) => files.map(survey))
    .map((surveys) => ({
      comments: surveys.flatMap(({ comments }) => comments),
      escapes: surveys.flatMap(({ escapes }) => escapes),
    }));
  // A new file repeats the licence at the top of the file beside it.
  const headers = versions[1]
    .filter(({ fileName }) => !versions[0].some((old) => old.fileName === fileName))
    .flatMap(({ text }) =>
      (ts.getLeadingCommentRanges(text, 0) ?? []).map(({ pos, end }) => oneLine(text.slice(pos, end))),
    );
  const doubled = surplus(after.comments, [...before.comments, ...headers]).filter(
    (text) =>
      // A release tag goes along to the interface that takes over its members.
      before.comments.includes(text) && !/^[/*\s]*@\w+[/*\s]*$/.test(text),
  );
  // A support note is added to the comment that is there.
  const wordsOf = (text) => text.match(/\w+/g) ?? [];
  const hasGrown = (text) =>
    id === "document-support" &&
    surplus(after.comments, before.comments).some((now) => surplus(wordsOf(text), wordsOf(now)).length === 0);
  const lost = deletes.test(id) ? [] : surplus(before.comments, after.comments).filter((text) => !hasGrown(text));
  // A new signature may repeat an `any` that its member already had.
  const copiesAny = before.escapes.includes("any") && id !== "intersection-parameter" && id !== "narrow-check";
  const added = surplus(after.escapes, before.escapes).filter((escape) => !(escape === "any" && copiesAny));
  return [
    ...lost.map((text) => `lost ${text}`),
    ...doubled.map((text) => `doubled ${text}`),
    ...added.map((text) => `added ${text}`),
  ];
}

/** The items of `list` that `other` has fewer of. */
export function surplus(list, other) {
  const left = new Map();
  for (const item of other) left.set(item, (left.get(item) ?? 0) + 1);
  return list.filter((item) => left.set(item, (left.get(item) ?? 0) - 1).get(item) < 0);
}

function survey(file) {
  const comments = new Map();
  const escapes = [];
  const visit = (node, parent) => {
    if (ts.isJSDoc(node) || ts.isJsxText(node)) return;
    for (const find of [ts.getLeadingCommentRanges, ts.getTrailingCommentRanges]) {
      for (const { pos, end } of find(file.text, node.pos) ?? []) comments.set(pos, oneLine(file.text.slice(pos, end)));
    }
    // A guard looks at its value as a `Partial` of the capability, which claims nothing.
    if (ts.isAssertionExpression(node) && !node.type.getText(file).startsWith("Partial<")) escapes.push("a cast");
    if (ts.isNonNullExpression(node)) escapes.push("a !");
    // A new interface must repeat its contract's type parameters, defaults and all.
    if (node.kind === ts.SyntaxKind.AnyKeyword && parent.default !== node) escapes.push("any");
    for (const child of node.getChildren(file)) visit(child, node);
  };
  visit(file);
  return {
    comments: [...comments.values()],
    escapes: [...escapes, ...[...comments.values()].filter((text) => text.includes("@ts-")).map(() => "a suppression")],
  };
}

function oneLine(text) {
  return text.replace(/\s+/g, " ");
}
