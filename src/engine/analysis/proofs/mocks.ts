import type ts from "typescript";
import { cached, type Model } from "../../reading/program/model";
import { filesNamedBy } from "../../reading/program/specifiers";

/** Vitest's and Jest's ways to replace a module, and those of Node's and Bun's test runners. */
const mocking =
  /\b(?:(?:vi|vitest|jest)\s*\.\s*(?:mock|doMock|setMock|unstable_mockModule)|mock\s*\.\s*module)\s*(?:<[^(]*(?:\([^()]*\))?>)?\(\s*(?:import\(\s*)?["'`]([^"'`]+)/g;

const mockedFiles = cached(
  (model) =>
    new Set(
      [...model.files, ...model.surroundings.files].flatMap(({ fileName, text }) =>
        [...text.matchAll(mocking)].flatMap(([, specifier = ""]) => filesNamedBy(model, fileName, specifier)),
      ),
    ),
);

/** Whether some test replaces a module. Its stand-in would lack anything that an edit adds. */
export function isMocked(model: Model, file: ts.SourceFile): boolean {
  return mockedFiles(model).has(file);
}
