import { readOptions, ruleIds } from "../engine";
import type { Context } from "../protocol";
import { isInside, normalize } from "../surroundings/paths";
import type { Purpose } from "../workspace/programs";
import { Workspace, type Located } from "../workspace/workspace";

/** The projects of an editor's folders. Each may depend on an edited one, though no repository ties them together. */
export class EditorWorkspace extends Workspace {
  private readonly folder: string | undefined;
  private readonly folders: readonly string[];

  constructor(note: (text: string) => void, { settings, folder, folders = [] }: Context, purpose?: Purpose) {
    const { options, problems } = readOptions(settings, ruleIds);
    for (const problem of problems) note(`In the capabilities settings, ${problem}.`);
    super(note, purpose, options);
    this.folder = folder && normalize(folder);
    this.folders = folders.map((path) => normalize(path));
  }

  override rootOf(config: Located): string {
    const root = super.rootOf(config);
    return this.folder !== undefined && isInside(this.folder, root) ? this.folder : root;
  }

  protected override foldersAround(config: Located): string[] {
    const root = this.rootOf(config);
    return [root, ...this.folders.filter((folder) => !isInside(root, folder))];
  }
}
