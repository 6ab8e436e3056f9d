// The engine finds references in its own, quicker way. The language service, through ts-morph, is a second opinion.
import { Node, Project, SyntaxKind } from "ts-morph";
import ts from "typescript";
import { compile, root } from "./compile";

const project = new Project({ useInMemoryFileSystem: true });
const kinds = ["FunctionDeclaration", "ClassDeclaration", "VariableDeclaration", "Parameter"];
const memberKinds = ["MethodSignature", "PropertySignature", "MethodDeclaration", "PropertyDeclaration", "GetAccessor"];

/** How many declarations were asked about, and the uses that the language service finds and the engine does not. */
export function missedReferences({ engine }, source) {
  for (const file of project.getSourceFiles()) project.removeSourceFile(file);
  const { program } = compile(source);
  project.compilerOptions.reset();
  project.compilerOptions.set(program.getCompilerOptions());
  const files = Object.entries(source.files).map(([name, text]) =>
    project.createSourceFile(`${root}/${name}`, text, { overwrite: true }),
  );
  const model = new engine.Model(program, { root });
  const placeOf = (node) => `${node.getSourceFile().fileName}:${node.getStart()}`;

  /** Where the engine says that the declaration with this name is used. */
  function ownAnswer(name) {
    const file = program.getSourceFile(name.getSourceFile().getFilePath());
    const declaration = file && engine.nodeAt(file, name.getStart()).parent;
    return (declaration ? engine.referencesTo(model, declaration) : []).map((reference) =>
      placeOf(
        ts.isBindingElement(reference)
          ? (reference.propertyName ?? reference.name)
          : (reference.argumentExpression ?? reference.name ?? reference),
      ),
    );
  }

  const names = files
    .filter((file) => !file.isDeclarationFile())
    .flatMap((file) => [...kinds, ...memberKinds].flatMap((kind) => file.getDescendantsOfKind(SyntaxKind[kind])))
    .map((declaration) => declaration.getNameNode())
    .filter((name) => Node.isIdentifier(name) && name.getText() !== "this");
  const missed = names.flatMap((name) => {
    // The language service answers for a member together with all that it overrides or is overridden by.
    const found = name.findReferences().flatMap((symbol) => symbol.getReferences().map((entry) => entry.getNode()));
    // It does not always list those declarations, so they are taken from the uses too.
    const meant = found
      .flatMap((node) => node.getSymbol()?.getDeclarations() ?? [])
      .flatMap((one) => one.getNameNode?.() ?? []);
    const known = new Set([...new Set([name, ...found.filter(isDeclared), ...meant])].flatMap(ownAnswer));
    return found
      .filter((node) => isUse(node) && !known.has(placeOf(node.compilerNode)))
      .map(
        (node) => `'${node.getParent().getText()}' in ${node.getSourceFile().getBaseName()} uses '${name.getText()}'`,
      );
  });
  return { asked: names.length, missed: [...new Set(missed)] };
}

function isDeclared(node) {
  const parent = node.getParent();
  return parent?.getNameNode?.() === node && !Node.isPropertyAccessExpression(parent) && !Node.isBindingElement(parent);
}

/** A read or a write at run time. */
function isUse(node) {
  const parent = node.getParent();
  if (!parent || node.getFirstAncestor((above) => Node.isTypeNode(above) && !Node.isExpressionWithTypeArguments(above)))
    return false;
  if (Node.isStringLiteral(node)) return Node.isElementAccessExpression(parent);
  if (Node.isExpressionWithTypeArguments(parent))
    return (
      parent.getParent().getText().startsWith("extends") &&
      Node.isClassLikeDeclarationBase(parent.getParent().getParent())
    );
  return (
    Node.isIdentifier(node) && !isDeclared(node) && !Node.isImportSpecifier(parent) && !Node.isExportSpecifier(parent)
  );
}
