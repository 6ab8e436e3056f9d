// What an edit may do to a file's imports and re-exports.
import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { Script } from "./script";

/** Describes the first change to the modules that a file loads which is not allowed. */
export function faultInLinks(
  before: Script | undefined,
  after: Script,
  mayAdd: boolean,
  mayDrop: boolean,
  /** Where given, a newly imported module must be one that its code is known to load. */
  project: Model | undefined,
): string | undefined {
  const [old, now] = [before?.links ?? [], after.links];
  const modulesOf = (links: Script["links"]): string[] => [...new Set(links.map(({ module }) => module))];
  const namesOf = (links: Script["links"]): string[] =>
    links.flatMap(({ statement, module, names }) =>
      ["", ...names].map((name) => `${statement.kind} ${module} ${name}`),
    );
  const [had, has] = [modulesOf(old), modulesOf(now)];

  if (had.filter((one) => has.includes(one)).join() !== has.filter((one) => had.includes(one)).join())
    return "it would load its modules in another order";
  if (!mayDrop && namesOf(old).some((name) => !namesOf(now).includes(name))) return "it would lose an import";
  if (!mayAdd && namesOf(now).some((name) => !namesOf(old).includes(name))) return "it would gain an import";
  if (before && directivesOf(before.code).join() !== directivesOf(after.code).join())
    return "a directive would no longer come first";
  const doubtful = has.find(
    (module) => module !== "" && !had.includes(module) && project && !isKnownToLoad(project, module),
  );
  return doubtful && `it would import "${doubtful}", and no code loads such a module at run time`;
}

function directivesOf({ statements }: ts.SourceFile): string[] {
  const texts = statements.map((one) =>
    ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression) ? one.expression.text : undefined,
  );
  // The compiler adds this one itself, or leaves it out, by whether a file is a module.
  return texts
    .slice(0, [...texts, undefined].indexOf(undefined))
    .filter((text): text is string => text !== "use strict");
}

/** An alias or a package that only types come from may mean nothing at run time. */
function isKnownToLoad(project: Model, specifier: string): boolean {
  const start = /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
  const isAlike = ({ module }: { module: string }): boolean => module === start || module.startsWith(`${start}/`);
  return (
    specifier.startsWith(".") ||
    project.files.some(
      (file) => !file.isDeclarationFile && file.text.includes(start) && new Script(project, file).links.some(isAlike),
    )
  );
}
