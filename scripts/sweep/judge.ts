// Holds an edit to the promise with nothing of the product's: a whole new program, every file checked.
import ts from "typescript";

const keepsJavaScript = new Set(["split-interface", "intersection-parameter"]);
/** These delete members or declarations, and the comments on them. */
const deletes = /^(migrate|remove-stubs|remove-unused-member|make-abstract|inline-.*|member-to-function)$/;

export function createJudge(folder) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    `${folder}/tsconfig.json`,
    { noEmit: false, outDir: "/out", rootDir: folder },
    ts.sys,
  );
  const parsed = new Map();
  const host = ts.createCompilerHost(options);

  function programWith(texts) {
    const getSourceFile = (name, settings) => {
      if (texts.has(name)) return ts.createSourceFile(name, texts.get(name), settings);
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, settings));
      return parsed.get(name);
    };
    return ts.createProgram({ rootNames: fileNames, options, host: { ...host, getSourceFile } });
  }
  const errorsOf = (program) =>
    fileNames.flatMap((name) => {
      const file = program.getSourceFile(name);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ code }) => `${name} TS${code}`,
      );
    });
  const emitOf = (program, name) => {
    let output = "";
    program.emit(program.getSourceFile(name), (_, text) => (output += text));
    return output;
  };

  const original = programWith(new Map());
  let oldErrors;

  /** What is wrong with an edit; empty if nothing is. */
  function faultsOf(id, files) {
    const edited = programWith(new Map(files.map(({ fileName, after }) => [fileName, after])));
    const faults = surplus(errorsOf(edited), (oldErrors ??= errorsOf(original))).map((error) => `new error ${error}`);
    const [before, after] = [original, edited].map((program) =>
      files.map(({ fileName }) => survey(program.getSourceFile(fileName))),
    );
    const all = (surveys, key) => surveys.flatMap((found) => found[key]);
    for (const { fileName } of keepsJavaScript.has(id) ? files : []) {
      if (emitOf(original, fileName) !== emitOf(edited, fileName)) faults.push(`the JavaScript of ${fileName} changed`);
    }
    const doubled = surplus(all(after, "comments"), all(before, "comments")).filter((text) =>
      all(before, "comments").includes(text),
    );
    const lost = deletes.test(id) ? [] : surplus(all(before, "comments"), all(after, "comments"));
    // A new signature may repeat an `any` that its member already had.
    const copiesSignatures = (escape) =>
      escape === "any" &&
      all(before, "escapes").includes("any") &&
      id !== "intersection-parameter" &&
      id !== "narrow-check";
    const added = surplus(all(after, "escapes"), all(before, "escapes")).filter((escape) => !copiesSignatures(escape));
    return [
      ...faults,
      ...lost.map((text) => `lost ${text}`),
      ...doubled.map((text) => `doubled ${text}`),
      ...added.map((text) => `added ${text}`),
    ];
  }
  return { program: programWith(new Map()), faultsOf };
}

/** The items of `list` that `other` has fewer of. */
function surplus(list, other) {
  const left = new Map();
  for (const item of other) left.set(item, (left.get(item) ?? 0) + 1);
  return list.filter((item) => left.set(item, (left.get(item) ?? 0) - 1).get(item) < 0);
}

function survey(file) {
  const comments = new Map();
  const escapes = [];
  const visit = (node) => {
    if (ts.isJSDoc(node) || ts.isJsxText(node)) return;
    for (const find of [ts.getLeadingCommentRanges, ts.getTrailingCommentRanges]) {
      for (const { pos, end } of find(file.text, node.pos) ?? [])
        comments.set(pos, file.text.slice(pos, end).replace(/\s+/g, " "));
    }
    if (ts.isAssertionExpression(node)) escapes.push("a cast");
    if (ts.isNonNullExpression(node)) escapes.push("a !");
    if (node.kind === ts.SyntaxKind.AnyKeyword) escapes.push("any");
    node.getChildren(file).forEach(visit);
  };
  visit(file);
  return {
    comments: [...comments.values()],
    escapes: [...escapes, ...[...comments.values()].filter((text) => text.includes("@ts-")).map(() => "a suppression")],
  };
}
