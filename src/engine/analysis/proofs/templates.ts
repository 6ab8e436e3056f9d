// The templates of components, inline or in files, which name members in text that the compiler does not read.
import ts from "typescript";
import { pathFrom } from "../../basics/paths";
import type { Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { spellingsInProject } from "../../reading/program/references";
import { constValue, instanceType, propertyOf } from "../../reading/program/symbols";
import { descendants, unwrap } from "../../reading/syntax/nodes";
import { Obstacle } from "./obstacle";
import { isWordIn, receiversIn, shownPath } from "./text-mentions";
import { mayHold, mayHoldAt } from "./untyped-values";

interface Template {
  /** The property that gives it. */
  readonly node: ts.PropertyAssignment;
  /** The class whose members are its variables. */
  readonly component: ts.ClassLikeDeclaration | undefined;
  readonly text: string;
  readonly fileName?: string;
}

export const templatesOf = cached((model): Template[] =>
  ["template", "templateUrl", "host"].flatMap((key) =>
    spellingsInProject(model, key).flatMap(({ parent: node }): Template[] => {
      if (!ts.isPropertyAssignment(node) || node.name.getText() !== key) return [];
      const decorated = ts.findAncestor(node, ts.isDecorator)?.parent;
      const component = decorated && ts.isClassLike(decorated) ? decorated : undefined;
      const value = constValue(model, node.initializer) ?? unwrap(node.initializer);
      const paths = descendants(value, ts.isStringLiteralLike).filter(({ text }) => /^[\w@./-]+\.\w+$/.test(text));
      const files = paths.flatMap(({ text }) => {
        const path = pathFrom(value.getSourceFile().fileName, text);
        return model.surroundings.files.filter(({ fileName }) => fileName === path);
      });
      if (files.length > 0) return files.map((file) => ({ node, component, ...file }));
      // Only text can name a member unchecked. The compiler sees to the code that builds it.
      const texts = descendants(value, (part) => ts.isStringLiteralLike(part) || ts.isTemplateLiteralToken(part));
      return key === "host" && !component ? [] : [{ node, component, text: texts.map(({ text }) => text).join(" ") }];
    }),
  ),
);

export function templateMentionOf(model: Model, contract: Contract, name: string): Obstacle | undefined {
  const found = templatesOf(model).find((template) => mayName(model, contract, name, template));
  if (!found) return undefined;
  const which = found.fileName ? `The template ${shownPath(model, found.fileName)}` : "This template";
  return new Obstacle("unseen", `${which} uses '${name}', and the compiler cannot check it`, found.node);
}

function mayName(model: Model, contract: Contract, name: string, { component, text }: Template): boolean {
  if (!isWordIn(text, name)) return false;
  if (component?.name && mayHold(model, contract, component.name)) return true;
  const own = component && instanceType(model, component);
  return receiversIn(text, name).some(([variable, ...path]) => {
    const field = own && variable !== undefined && propertyOf(model, own, variable)?.valueDeclaration;
    // Any other name is the template's own variable, which may be anything.
    return !field || (path.length > 0 ? mayHoldAt(model, contract, field, path) : mayHold(model, contract, field));
  });
}
