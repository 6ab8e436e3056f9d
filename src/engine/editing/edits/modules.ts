import ts from "typescript";
import { fileNamedBy, loadsAtRunTime } from "../../analysis/proofs/loading";
import { folderOf, isTypeScript, relativePath } from "../../basics/paths";
import type { Model } from "../../reading/program/model";
import { indexOf } from "../../reading/syntax/file-index";

/** A module specifier, with the path alias and file extension that the file's other imports or its options call for. */
export function specifierFor(model: Model, from: ts.SourceFile, module: ts.SourceFile, isValue = true): string {
  const relative = relativePath(folderOf(from.fileName), module.fileName).replace(/^(?!\.\.\/)/, "./");
  const aliased = relative.startsWith("../") ? aliasedPath(model, from, module) : undefined;
  const path = aliased && (!isValue || loadsAtRunTime(model, from, aliased)) ? aliased : relative;
  const [, stem = path, format = "", jsx = ""] = /^(.*?)(?:\.d)?\.([cm]?)ts(x?)$/.exec(path) ?? [];
  const options = model.program.getCompilerOptions();
  // Only imports of TypeScript sources show the convention: those of scripts and assets always have an extension.
  const isSource = (file: ts.SourceFile | undefined): boolean =>
    file !== undefined && !file.isDeclarationFile && isTypeScript(file.fileName);
  const sample = [from, ...model.files]
    .map((file) =>
      indexOf(file).specifiers.find((one) => one.text.startsWith(".") && isSource(fileNamedBy(model, one))),
    )
    .find(Boolean)?.text;
  if (sample && isTypeScript(sample) && !module.isDeclarationFile) return path;
  const needsEnding =
    from.impliedNodeFormat === ts.ModuleKind.ESNext &&
    (options.module ?? 0) >= ts.ModuleKind.Node16 &&
    options.module !== ts.ModuleKind.Preserve;
  if (format || needsEnding || (sample && /\.[cm]?jsx?$/.test(sample))) {
    return `${stem}.${format}js${jsx && options.jsx === ts.JsxEmit.Preserve ? "x" : ""}`;
  }
  return stem;
}

/** A module's path through an alias such as `@/`, if the file imports other modules through that alias. */
function aliasedPath(model: Model, from: ts.SourceFile, { fileName }: ts.SourceFile): string | undefined {
  // In `"@app/*": ["packages/*/src"]` the star stands for a package, so no path can follow it.
  const patterns = Object.entries(model.program.getCompilerOptions().paths ?? {}).flatMap(([key, targets]) =>
    key.endsWith("/*") && targets.every((target) => /\*(\.\w+)?$/.test(target)) ? [key] : [],
  );
  for (const specifier of indexOf(from).specifiers) {
    const prefix = patterns.map((key) => key.slice(0, -1)).find((start) => specifier.text.startsWith(start));
    const target = prefix && fileNamedBy(model, specifier)?.fileName;
    const end = target ? target.lastIndexOf(`/${specifier.text.slice(prefix.length).replace(/\.\w+$/, "")}`) : -1;
    if (target && end >= 0 && fileName.startsWith(target.slice(0, end + 1))) return prefix + fileName.slice(end + 1);
  }
  return undefined;
}
