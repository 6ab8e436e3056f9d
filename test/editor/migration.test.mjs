// From a warning to an applied plan, in a plain folder with VS Code's own tsserver.
import { describe } from "node:test";
import { testApplying } from "./applying.mjs";
import { testFreshness } from "./freshness.mjs";
import { testPlanning, testPlans } from "./plans.mjs";
import { sharedEditor } from "./session.mjs";

describe("migrating", () => {
  const editor = sharedEditor("migration");
  testPlanning(editor);
  testPlans(editor);
  testApplying(editor);
  testFreshness(editor);
});
