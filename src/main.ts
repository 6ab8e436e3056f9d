// The package's `main` has two readers: tsserver calls it as a plugin, and VS Code calls its `activate`.
// Each loads only its own half.
import type * as Extension from "./extension";
import type Plugin from "./plugin";

const plugin: typeof Plugin = (modules) => (require("./plugin.js") as typeof Plugin)(modules);
const activate: typeof Extension.activate = (context) =>
  (require("./extension.js") as typeof Extension).activate(context);

export = Object.assign(plugin, { activate });
