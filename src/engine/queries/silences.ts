// The edits that make a finding go away and leave the code as it is.
import ts from "typescript";
import { pluginName, type Reach } from "../../protocol";
import { fileNameOf } from "../basics/paths";
import type { Project } from "../editing/drafts/project";
import type { Model } from "../reading/program/model";
import { ignoreMark, ignoreWithinMark, nodesInReach } from "../reading/syntax/ignore-comments";
import { lineEndOf, withValue } from "../reading/syntax/json-text";
import { displayName, nameNode } from "../reading/syntax/names";
import type { Finding } from "./findings";
import { lineIn, positionIn } from "./positions";
import type { FileEdit } from "./refactor";

export interface Silence {
  readonly reach: Reach;
  readonly title: string;
}

/** The ways to silence a finding, narrowest first. */
export function silencesOf(model: Model, { node, rule }: Finding): Silence[] {
  const owner = silenceableAround(node);
  const config = configPathOf(model);
  const titles: [Reach, string | undefined][] = [
    ["here", `Ignore ${rule.id} here`],
    ["class", owner && `Ignore ${rule.id} in all of ${displayName(owner)}`],
    ["project", config && `Turn off ${rule.id} in ${fileNameOf(config)}`],
  ];
  return titles.flatMap(([reach, title]) => (title ? [{ reach, title }] : []));
}

export function silence({ model, host }: Project, { node, rule }: Finding, reach: Reach): FileEdit | undefined {
  if (reach !== "project") {
    const target = reach === "here" ? node : silenceableAround(node);
    return target && withComment(target, `${reach === "here" ? ignoreMark : ignoreWithinMark} ${rule.id}`);
  }
  const fileName = configPathOf(model);
  const before = fileName === undefined ? undefined : host.readFile(fileName);
  if (fileName === undefined || before === undefined) return undefined;
  return { fileName, before, after: withRuleOff(before, rule.id, model.program.getCompilerOptions().plugins) };
}

/** The class whose body holds a node, or the object literal that has it as a member's name. */
function silenceableAround(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isObjectLiteralElement(parent) && parent.name === node) return parent.parent;
  return ts.findAncestor(node, (outer) => ts.isClassLike(outer) && nameNode(outer) !== node);
}

function configPathOf(model: Model): string | undefined {
  const { configFilePath } = model.program.getCompilerOptions();
  return typeof configFilePath === "string" ? configFilePath : undefined;
}

/** On a line of its own, above the nearest node in reach that starts a line. Where none does, it goes into the line. */
function withComment(node: ts.Node, words: string): FileEdit {
  const file = node.getSourceFile();
  const { fileName, text: before } = file;
  const lineAt = (line: number): string => before.slice(lineIn(file, line)?.start ?? 0, lineIn(file, line)?.end ?? 0);
  const lineOf = (outer: ts.Node): number => positionIn(file, outer.getStart()).line;
  const indentOf = (outer: ts.Node): string => before.slice(lineIn(file, lineOf(outer))?.start, outer.getStart());
  const inserted = (at: number, text: string): FileEdit => ({
    fileName,
    before,
    after: before.slice(0, at) + text + before.slice(at),
  });

  const reach = nodesInReach(node);
  // Between the children of a JSX element, a comment would be text.
  const anchor = reach.find(
    (outer) => indentOf(outer).trim() === "" && !reach.some((other) => isJsxChildAt(other, outer.getStart())),
  );
  if (!anchor) return inserted((reach.at(-1) ?? node).getStart(), `/* ${words} */ `);
  let line = lineOf(anchor);
  // Another tool's comment about the next line has to stay next to it.
  while (/^\s*\/\/.*(-next-line|@ts-|prettier-ignore|biome-ignore)/.test(lineAt(line - 1))) line--;
  const indent = indentOf(anchor).replace("\ufeff", "");
  const start = Math.max(lineIn(file, line)?.start ?? 0, Number(before.startsWith("\ufeff")));
  return inserted(start, `${indent}// ${words}${lineEndOf(before)}`);
}

function isJsxChildAt(node: ts.Node, start: number): boolean {
  const { parent } = node;
  return (
    (ts.isJsxElement(parent) || ts.isJsxFragment(parent)) && node.getStart() === start && parent.getStart() < start
  );
}

/** A tsconfig's `plugins` replace those that it inherits, so an inherited list is repeated. */
function withRuleOff(text: string, rule: string, inEffect: unknown): string {
  const set = (path: (string | number)[], value: unknown): string =>
    withValue(text, ["compilerOptions", "plugins", ...path], value);

  type Entry = { readonly name?: string; readonly rules?: object } | null;
  const config = ts.parseConfigFileTextToJson("tsconfig.json", text).config as
    { compilerOptions?: { plugins?: unknown } } | undefined;
  const own = config?.compilerOptions?.plugins;
  const entries = ([own, inEffect].find(Array.isArray) ?? []) as Entry[];
  const index = entries.findIndex((entry) => entry?.name === pluginName);
  const entry = { name: pluginName, ...entries[index], rules: { ...entries[index]?.rules, [rule]: "off" } };
  if (entries !== own) return set([], index < 0 ? [...entries, entry] : entries.with(index, entry));
  return index < 0 ? set([entries.length], entry) : set([index, "rules", rule], "off");
}
