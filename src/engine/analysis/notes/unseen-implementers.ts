// A package may be built as several projects, such as one for Node and one for browsers. Each sees only its own classes.
import { textOf } from "../../reading/program/host-files";
import { cached, type Model } from "../../reading/program/model";
import { packageOf, type Package } from "../../reading/program/packages";
import { labelFor } from "./labels";
import { namesIn, type Note } from "./note";
import type { Site } from "./sites";

/** The labels of what the package's files outside this program declare. They are read as text, since it takes only names. */
const labelsOutside = cached((model, { folder }: Package): ReadonlySet<string> => {
  const paths = (model.settings.filesUnder?.(folder) ?? []).filter(
    (path) => /(?<!\.d)\.[cm]?tsx?$/.test(path) && !model.program.getSourceFile(path) && !model.isTestPath(path),
  );
  const declared = paths.flatMap((path) => [
    ...(textOf(model, path) ?? "").matchAll(
      /\bclass\s+([\p{ID_Continue}$]+)|\bconst\s+([\p{ID_Continue}$]+)\s*(?::[^=;]+)?=\s*\{/gu,
    ),
  ]);
  return new Set(declared.map(([, name, variable]) => labelFor(model, name ?? variable ?? "")));
});

/** Leaves as it is written what a note says about implementers that this program cannot judge. */
export function withUnseen(model: Model, { owner }: Site, expected: Note, written: Note): Note {
  const isUnseen = (label: string): boolean => labelsOutside(model, packageOf(model, owner.getSourceFile())).has(label);
  const kept = namesIn(written).filter((label) => {
    const isConfirmed = written.lacking.includes(label)
      ? expected.lacking.includes(label)
      : expected.partial.includes(label);
    return !isConfirmed && isUnseen(label);
  });
  const merged = (kind: keyof Note): string[] =>
    [
      ...expected[kind].filter((label) => !kept.includes(label)),
      ...written[kind].filter((label) => kept.includes(label)),
    ].sort((a, b) => a.localeCompare(b, "en"));
  return { lacking: merged("lacking"), partial: merged("partial") };
}
