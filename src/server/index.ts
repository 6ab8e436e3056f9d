import { useBundledCompiler } from "../workspace/bundled-compiler";
import type * as Scans from "./scans";

// The process that the extension starts for a workspace scan. It answers one request and ends.
useBundledCompiler();
process.once("message", (require("./scans") as typeof Scans).answer);
