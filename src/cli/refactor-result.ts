import type { FileEdit, Outcome, Project, Spot } from "../engine";
import { normalize, shown } from "../workspace/paths";

/** What a run did, with every place spelled as a target. */
export class Result {
  readonly applied: { target: string }[] = [];
  readonly refused: { target: string; reason: string; path: string[]; rejected: boolean }[] = [];
  readonly notes = new Set<string>();
  readonly files = new Map<string, FileEdit>();
  root = normalize(".");

  add(project: Project, outcome: Outcome): void {
    const place = ({ fileName, position }: Spot): string => {
      const projects = [
        project,
        ...(project.model.program.getSourceFile(fileName) ? [] : (project.neighbours?.([fileName]) ?? [])),
      ];
      const file = projects.map(({ model }) => model.program.getSourceFile(fileName)).find(Boolean);
      const { line = 0, character = 0 } = file?.getLineAndCharacterOfPosition(position) ?? {};
      return `${shown(fileName)}:${line + 1}:${character + 1}`;
    };
    const name = (target: Outcome["applied"][number]): string =>
      target.name ? `${shown(target.fileName)}#${target.name}` : place(target);
    for (const target of new Set(outcome.applied.map(name))) this.applied.push({ target });
    for (const { target, reason, at, path, rejected } of outcome.refused) {
      const steps = [...new Set(path.map(place))];
      const route = steps.length > 1 ? `, by way of ${steps.slice(0, -1).join(" → ")}` : "";
      this.refused.push({ target: name(target), reason: `${reason} (${place(at)}${route})`, path: steps, rejected });
    }
    for (const text of outcome.notes) this.notes.add(text);
    for (const edit of outcome.files)
      this.files.set(edit.fileName, { ...edit, before: this.files.get(edit.fileName)?.before ?? edit.before });
  }
}
