import ts from "typescript";
import { remembered } from "../../basics/memo";
import { cached, type DeclaredStyle } from "../../reading/program/model";
import { styleShownBy, votesIn, widthShownBy, type Conventions } from "./style-votes";

/** How a file is written, so that new code looks the same. */
export interface Style extends Conventions {
  /** The longest line that new code should have, in columns. */
  readonly width: number;
  readonly tabWidth: number;
}

const usual: Style = {
  newline: "\n",
  indent: "  ",
  quote: '"',
  semicolon: ";",
  padding: " ",
  trailingComma: ",",
  isBraceOnOwnLine: false,
  hasBracesOnEveryIf: false,
  width: 120,
  tabWidth: 4,
};

/** For each file, its project's style. It must not reference a model, since a source file outlives its program. */
const projectStyles = new WeakMap<ts.SourceFile, (fileName: string) => Partial<Style>>();
const borrowed = new WeakMap<ts.SourceFile, Style>();
const ownStyleOf = remembered((file: ts.SourceFile) => styleShownBy([votesIn(file)]));

/** What the file shows; else what the project declares; else what its other files show. */
export function styleOf(file: ts.SourceFile): Style {
  return borrowed.get(file) ?? { ...usual, ...projectStyles.get(file)?.(file.fileName), ...ownStyleOf(file) };
}

/** How many files vote on the project's style. More would seldom change the majority. */
const sampleSize = 30;

/** Lets `styleOf` answer from a whole project. Every `Edit` calls it. */
export const learnProjectStyle = cached((model): void => {
  const files = model.files.filter((file) => !file.isDeclarationFile && model.canEdit(file));
  const step = Math.ceil(files.length / sampleSize);
  const sample = files.filter((_, index) => index % step === 0);
  const styleFor = projectStyleOf(sample, model.settings.declaredStyleOf);
  for (const file of model.files) projectStyles.set(file, styleFor);
});

function projectStyleOf(
  sample: readonly ts.SourceFile[],
  declaredStyleOf?: (fileName: string) => DeclaredStyle,
): (fileName: string) => Partial<Style> {
  const samples = sample.map(votesIn);
  const shown = { ...styleShownBy(samples), width: widthShownBy(samples) ?? usual.width };
  const known = new Map<string, Partial<Style>>();
  return (fileName) => {
    if (!known.has(fileName)) {
      const declared = Object.entries(declaredStyleOf?.(fileName) ?? {}).filter(([, value]) => value !== undefined);
      known.set(fileName, { ...shown, ...Object.fromEntries(declared) });
    }
    return known.get(fileName) ?? shown;
  };
}

/** Makes a new file, which has no style of its own yet, follow another file's. */
export function borrowStyle(file: ts.SourceFile, from: ts.SourceFile): void {
  borrowed.set(file, styleOf(from));
}

/** Text to put before a node. Without semicolons, a line that starts with a bracket would continue the one above. */
export function safeAtStartOf(node: ts.Node, text: string): string {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (!/^[([`]/.test(text) || statement?.getStart() !== node.getStart() || !("statements" in statement.parent))
    return text;
  return /[;{:]/.test(node.getSourceFile().text.charAt(statement.pos - 1)) || statement.pos === 0 ? text : `;${text}`;
}

export function quote(file: ts.SourceFile, text: string): string {
  const mark = styleOf(file).quote;
  const inner = JSON.stringify(text).slice(1, -1);
  return mark === '"' ? `"${inner}"` : `'${inner.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
