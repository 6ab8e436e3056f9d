import type ts from "typescript";
import { folderOf, relativePath } from "../../basics/paths";
import { manifestIn, textOf } from "./host-files";
import { cached, type Model } from "./model";

/** The endings by which React Native, Expo and web bundlers choose between the files of one module. */
const platforms = ["native", "web", "ios", "android", "windows", "macos", "browser", "node", "electron"];
const ending = new RegExp(String.raw`(\.(${platforms.join("|")}))?(\.d)?\.[cm]?[jt]sx?$`);

/** Whether a bundler may load another file in this one's place: `haptics.native.ts` for `haptics.ts`. */
export const hasPlatformTwin = cached((model, { fileName }: ts.SourceFile): boolean => {
  const stem = fileName.replace(ending, "");
  const twins = ["", ...platforms.map((platform) => `.${platform}`)].flatMap((platform) =>
    [".ts", ".tsx"].map((extension) => stem + platform + extension),
  );
  const exists = (path: string): boolean => (model.program.getSourceFile(path) ?? textOf(model, path)) !== undefined;
  return twins.some((twin) => twin !== fileName && exists(twin)) || isSwappedByManifest(model, stem);
});

/** A manifest names built files, as in `"./lib/socket.js"`, so the folders that hold sources and output are ignored. */
function isSwappedByManifest(model: Model, stem: string): boolean {
  const withoutTop = (path: string): string =>
    path.replace(/^(\.\/)?((src|source|lib|dist|build|out|esm|cjs)[\w.-]*\/)*/, "").replace(ending, "");
  for (let folder = folderOf(stem); folder !== ""; folder = folderOf(folder)) {
    const manifest = manifestIn(model, folder);
    const own = withoutTop(relativePath(folder, stem));
    if (manifest !== undefined) return swappedIn(manifest).some((path) => withoutTop(path) === own);
  }
  return false;
}

/** The files on either side of a manifest's `browser` and `react-native` fields. */
function swappedIn(fields: Readonly<Record<string, unknown>>): string[] {
  return [fields.browser, fields["react-native"]]
    .flatMap((field) => {
      if (typeof field === "string") return field === fields.main ? [] : [field, fields.main];
      return field && typeof field === "object" ? Object.entries(field).flat<unknown[][]>() : [];
    })
    .filter((path) => typeof path === "string");
}
