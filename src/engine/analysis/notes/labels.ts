import ts from "typescript";
import { best } from "../../basics/collections";
import { fileNameOf, folderOf } from "../../basics/paths";
import { matchWildcards } from "../../basics/wildcards";
import { isImplementerNode, type ImplementerNode } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { packageOf } from "../../reading/program/packages";
import { spellingsInProject } from "../../reading/program/references";
import { displayName, nameNode } from "../../reading/syntax/names";
import { asReadable } from "./note";

/** What users call an implementer. */
export function labelOf(model: Model, implementer: ImplementerNode): string {
  const name = displayName(implementer);
  const label = labelFor(model, name);
  if (Object.values(model.options.labels).includes(label)) return label;
  if (isImplementerNode(implementer) && nameNode(implementer) === implementer) return asReadable(`the ${name}`);
  return asReadable(ts.isClassDeclaration(implementer) ? qualifierOf(model, implementer) + name : name);
}

/** Classes of one name in a package are told apart by their folders, or else by their files. */
const qualifierOf = cached((model, node: ts.ClassDeclaration): string => {
  const file = node.getSourceFile();
  const others = spellingsInProject(model, node.name?.text ?? "")
    .filter(({ parent }) => ts.isClassDeclaration(parent) && !model.isInTest(parent))
    .map((name) => name.getSourceFile())
    .filter((other) => other !== file && packageOf(model, other) === packageOf(model, file));
  if (others.length === 0) return "";
  const folder = ({ fileName }: ts.SourceFile): string => fileNameOf(folderOf(fileName));
  const isEnough = others.every((other) => folder(other) !== folder(file));
  return `${isEnough ? folder(file) : fileNameOf(file.fileName).replace(/\.\w+$/, "")}/`;
});

/** An exact name comes before a pattern, and a longer pattern before a shorter one. */
export function labelFor(model: Model, name: string): string {
  const matching = Object.entries(model.options.labels).filter(([pattern]) => matchWildcards(pattern, name));
  return best(matching, ([pattern]) => (pattern === name ? Infinity : pattern.replaceAll("*", "").length))?.[1] ?? name;
}
