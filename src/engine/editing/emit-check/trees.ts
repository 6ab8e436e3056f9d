// Emitted JavaScript as plain trees, and the places where two of them differ.
import { diffArrays } from "diff";
import ts from "typescript";

/** A node without its layout: no parentheses, quotes, semicolons or comments. */
export interface Tree {
  readonly node: ts.Node;
  /** The kind, with the text of a name or literal. A list of nodes has the label "list". */
  readonly label: string;
  readonly children: readonly Tree[];
  /** Equal for equal trees. */
  readonly id: number;
}

/** A tree that is only in one version, or that has taken another's place. */
export interface TreeDifference {
  readonly before?: Tree;
  readonly after?: Tree;
  /** The function or file around it, in both versions. */
  readonly scope: readonly [Tree, Tree];
}

/** What stands for a node in its tree: another node, or nothing. */
export type Rewrite = (node: ts.Node) => ts.Node | undefined;

/** Makes trees whose ids can be compared. */
export class Forest {
  private readonly ids = new Map<string, number>();

  treeOf(root: ts.Node, rewrite: Rewrite): Tree {
    const convert = (written: ts.Node): Tree[] => {
      const node = ts.isParenthesizedExpression(written) ? written.expression : rewrite(written);
      if (!node || ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node)) return [];
      return node === written ? [this.treeOf(node, rewrite)] : convert(node);
    };
    const children: Tree[] = [];
    ts.forEachChild(
      root,
      (child) => void children.push(...convert(child)),
      (list) => void children.push(this.make(root, "list", list.flatMap(convert))),
    );
    return this.make(root, describeNode(root), children);
  }

  private make(node: ts.Node, label: string, children: readonly Tree[]): Tree {
    const key = `${label}(${children.map(({ id }) => id).join()})`;
    const id = this.ids.get(key) ?? this.ids.size;
    this.ids.set(key, id);
    return { node, label, children, id };
  }
}

function describeNode(node: ts.Node): string {
  const { operator = "", text } = node as { operator?: number; text?: string };
  const flags = node.flags & (ts.NodeFlags.BlockScoped | ts.NodeFlags.OptionalChain);
  const words = ts.isSourceFile(node) ? "" : ts.isJsxText(node) ? node.text.replace(/\s+/g, " ").trim() : text;
  return `${node.kind} ${flags} ${operator} ${JSON.stringify(words)}`;
}

export function differencesOf(
  before: Tree,
  after: Tree,
  outer: TreeDifference["scope"] = [before, after],
): TreeDifference[] {
  if (before.id === after.id) return [];
  if (before.label === "list" && after.label === "list") return differencesInList(before, after, outer);
  const scope = ts.isFunctionLike(before.node) ? ([before, after] as const) : outer;
  if (before.label !== after.label || before.children.length !== after.children.length)
    return [{ before, after, scope: outer }];
  return before.children.flatMap((child, index) => differencesOf(child, after.children[index] as Tree, scope));
}

/** Equal elements are matched first. In each run of others, those of the same kind and name are. */
function differencesInList(before: Tree, after: Tree, scope: TreeDifference["scope"]): TreeDifference[] {
  const found: TreeDifference[] = [];
  let [gone, come]: [Tree[], Tree[]] = [[], []];
  const endRun = (): void => {
    for (const old of gone) {
      const isOnlyPair = gone.length === 1 && come.length === 1 && !nameOf(old) && !nameOf(come[0] as Tree);
      const index = isOnlyPair
        ? 0
        : come.findIndex((one) => one.node.kind === old.node.kind && nameOf(one) === nameOf(old));
      const skipped = come.splice(0, index + 1);
      const match = skipped.pop();
      found.push(...skipped.map((one) => ({ after: one, scope })));
      found.push(...(match ? differencesOf(old, match, scope) : [{ before: old, scope }]));
    }
    found.push(...come.map((one) => ({ after: one, scope })));
    [gone, come] = [[], []];
  };
  for (const part of diffArrays([...before.children], [...after.children], { comparator: (a, b) => a.id === b.id })) {
    if (part.removed) gone.push(...part.value);
    else if (part.added) come.push(...part.value);
    else endRun();
  }
  endRun();
  return found;
}

/** The name that a statement or member declares. */
export function nameOf({ node }: Tree): string | undefined {
  const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
  const name = ts.isExpression(node) ? undefined : (declaration as ts.NamedDeclaration).name;
  if (!name || ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) return undefined;
  return "text" in name ? name.text : name.getText();
}

/** A tree and all below it. */
export function treesIn(tree: Tree | undefined): Tree[] {
  const all = tree ? [tree] : [];
  for (const { children } of all) for (const child of children) all.push(child);
  return all;
}

export function identifiersIn(tree: Tree | undefined): string[] {
  return nodesIn(tree).flatMap(({ node }) => (ts.isMemberName(node) ? [node.text] : []));
}

/** The nodes in a tree. A list has its parent as its node, and is left out. */
export function nodesIn(tree: Tree | undefined): Tree[] {
  return treesIn(tree).filter(({ label }) => label !== "list");
}
