// Names and paths in text that the compiler has not parsed.
import { relativePath } from "../../basics/paths";
import type { Model } from "../../reading/program/model";

function patternOf(name: string): string {
  return `(?<![\\w$])${name.replace(/[^\w]/g, "\\$&")}(?![\\w$])`;
}

export function isWordIn(text: string, name: string): boolean {
  return text.includes(name) && new RegExp(patternOf(name)).test(text);
}

/** For each `a.b.name` or `a["name"]` in a text, the names before it. There are none where the object is no plain name. */
export function receiversIn(text: string, name: string): string[][] {
  const word = patternOf(name);
  return [...text.matchAll(new RegExp(`[?!]?\\.\\s*${word}|(?<=[\\w$)\\]])\\[["'\`]${word}["'\`]\\]`, "g"))].map(
    ({ index }) => {
      const before = text.slice(Math.max(index - 200, 0), index);
      const [chain = ""] = /(?<![\w$.])[\w$]+([?!]?\.[\w$]+)*$/.exec(before) ?? [];
      return chain.split(/[?!]?\./).filter((part) => part !== "" && part !== "this");
    },
  );
}

/** Whether a script or template takes a member from some object: by an access, a pattern or a quoted name. */
export function mayUseMember(text: string, name: string): boolean {
  if (!isWordIn(text, name)) return false;
  const word = patternOf(name);
  const otherForms = new RegExp(`["'\`]${word}["'\`]|\\{[^{}]{0,200}${word}[^{}]{0,200}\\}\\s*=[^=>]`);
  return receiversIn(text, name).length > 0 || otherForms.test(text);
}

export function shownPath(model: Model, fileName: string): string {
  return relativePath(model.settings.currentFolder ?? model.settings.root, fileName);
}
