// The types of `ts-capabilities/eslint`. The build copies them beside the bundle.
import type { Linter, Rule } from "eslint";

declare const plugin: {
  meta: { name: string; version: string };
  rules: Record<string, Rule.RuleModule>;
  configs: {
    /** Every rule, as a warning. */
    recommended: Linter.Config;
    /** The rules that are no hints. */
    warnings: Linter.Config;
  };
};

export = plugin;
