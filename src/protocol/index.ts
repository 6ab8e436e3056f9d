// What passes between the extension and the processes that run the engine. Lines and columns count from 1.
import type { PlanStep } from "./plan";

export const pluginName = "ts-capabilities";
export const diagnosticSource = "capabilities";

/** The compiler's errors for a class that lacks members of an interface or of an abstract base. */
export const missingMemberCodes: readonly number[] = [2420, 2515, 2650, 2653, 2654, 2655, 2656, 2720];
/** "Property 'x' does not exist on type 'T'", without and with a guess at what was meant. */
export const unknownMemberCodes: readonly number[] = [2339, 2551];
/** The compiler's errors that have a quick fix here. */
export const fixableErrorCodes: readonly number[] = [...missingMemberCodes, ...unknownMemberCodes];

/** The requests that the plugin and the language server both answer, each with what it takes beside a position. */
export interface Requests {
  at: { takes: object; gives: Summary };
  hover: { takes: object; gives: Description };
  findings: { takes: object; gives: { readonly findings: readonly ReportedFinding[] } };
  lenses: { takes: object; gives: { readonly summaries: readonly (Summary & { readonly at: Position })[] } };
  offers: { takes: OffersRequest; gives: { readonly offers: readonly Offer[]; readonly waysOut: readonly WaysOut[] } };
  /** A `symbol` of the file comes before the position. */
  matrix: { takes: { readonly symbol?: string }; gives: Matrix };
  refactor: { takes: RefactorRequest; gives: RefactorResponse };
  /** The position is that of a finding. */
  silence: { takes: SilenceRequest; gives: RefactorResponse };
}

export type RequestName = keyof Requests;
export type Takes<N extends RequestName> = Requests[N]["takes"];
export type Gives<N extends RequestName> = Requests[N]["gives"];

export const requestNames: readonly RequestName[] = [
  "at",
  "hover",
  "findings",
  "lenses",
  "offers",
  "matrix",
  "refactor",
  "silence",
];

/** VS Code passes on only those tsserver commands that start with an underscore. */
export function methodOf(name: RequestName): string {
  return `_capabilities:${name}`;
}

/** What any request may carry. */
export interface Context {
  /** The editor's `capabilities.*` settings for the file, which a tsconfig's own options override. */
  readonly settings?: unknown;
  /** The workspace folder that holds the file. */
  readonly folder?: string;
  /** All folders of the workspace. A project in any of them may depend on the file's. */
  readonly folders?: readonly string[];
}

/** Globs of the files whose change on disk can change an answer. A tsconfig may extend a JSON file of any name. */
export const watchedFiles = ["**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}", "**/*.json"];

export interface Position {
  readonly line: number;
  readonly offset: number;
}

export interface FilePosition extends Position {
  readonly file: string;
}

/** The capabilities at a position. */
export interface Summary {
  readonly kind: "contract" | "implementer" | "client";
  readonly name: string;
  readonly contract: string;
  readonly contractAt: FilePosition;
  /** One line, for a status bar. */
  readonly text: string;
  readonly capabilities: readonly {
    readonly name: string;
    readonly members: readonly string[];
    readonly flag: string | null;
    readonly state: string;
  }[];
}

/** What a hover says of a contract or an implementer. */
export interface Description extends Summary {
  /** Every base, nearest first, with the members that come from it. */
  readonly inherits: readonly { readonly name: string; readonly members: readonly string[] }[];
}

/** Something in the source that a view can lead to. */
export interface Named {
  readonly name: string;
  readonly at: FilePosition;
}

/** What one implementer does about one member. */
export interface MatrixCell {
  /** `abstract` where an abstract class leaves the member to its subclasses. */
  readonly level: "implemented" | "stub" | "conditional" | "noop" | "absent" | "abstract";
  /** The member's declaration, else the implementer's. */
  readonly at: FilePosition;
  /** The base class that the body comes from. */
  readonly origin: string | null;
  /** What the implementer answers, where the member is a flag that is true or false. */
  readonly answer?: "true" | "false" | "varies";
}

export interface MatrixRow extends Named {
  /** The base that the contract inherits the member from. */
  readonly origin: string | null;
  /** One for each implementer. */
  readonly cells: readonly MatrixCell[];
}

/** A capability, or the core. */
export interface MatrixGroup {
  /** Null for the core. */
  readonly name: string | null;
  readonly flag: string | null;
  /** A split would give it an interface. */
  readonly proposed: boolean;
  /** No good name was found for it, so the user should be asked for one. */
  readonly needsName?: boolean;
  readonly members: readonly MatrixRow[];
  /** Those that need it; `checked` where they do so only under a flag check. For the core, those that need no more. */
  readonly clients: readonly (Named & { readonly checked: boolean })[];
}

/** A contract's implementers against its members. */
export interface Matrix {
  readonly contract: string;
  /** The dotted name, which finds the contract again after an edit has moved it. */
  readonly symbol: string;
  readonly at: FilePosition;
  readonly implementers: readonly (Named & { readonly abstract?: boolean })[];
  readonly groups: readonly MatrixGroup[];
}

export interface OffersRequest {
  /** The user opened a menu, and did not just move the cursor. Otherwise only fixes are offered. */
  readonly asked: boolean;
  /** A finding is shown at the position. Without one, no rule has to run. */
  readonly withFixes: boolean;
}

/** A refactoring that applies at a position. Its edit is built only when it is chosen. */
export interface Offer {
  readonly id: string;
  readonly title: string;
  /** Where to ask for the edit. */
  readonly at: Position;
  /** The rules whose findings at the position it mends, or the codes of the compiler's errors. */
  readonly mends: readonly string[];
  readonly refusal?: string;
}

/** How far a finding is silenced: by a comment at its place or on its class, or by the tsconfig. */
export type Reach = "here" | "class" | "project";

/** What can be done about a finding, beside its fixes. */
export interface WaysOut {
  readonly rule: string;
  readonly at: Position;
  readonly silences: readonly { readonly reach: Reach; readonly title: string }[];
  /** The contract that the finding is about. */
  readonly contract?: Named & { readonly canSplit: boolean };
}

export interface SilenceRequest {
  readonly rule: string;
  readonly reach: Reach;
}

/** What a user may settle for a refactoring. Each has an answer of its own for what is left out. */
export interface Choices {
  /** The split to make, in place of the proposed one. */
  readonly capabilities?: readonly { readonly name: string; readonly members: readonly string[] }[];
  /** For `migrate`: the steps of a stored plan, with absolute paths. Those that are on are applied. */
  readonly plan?: readonly PlanStep[];
  /** For `migrate`: only the free steps. */
  readonly safe?: boolean;
  /** The places were not picked one by one. */
  readonly all?: boolean;
  /** The type to adapt from. */
  readonly from?: string;
  /** The options taken of a place's question. */
  readonly picked?: readonly string[];
}

/** What only the user can settle. */
export interface Question {
  readonly prompt: string;
  readonly options: readonly string[];
  /** Only one option can be taken. */
  readonly single?: boolean;
  /** Taking no option is an answer too. */
  readonly optional?: boolean;
  /** What taking no option means, where that is the usual answer. */
  readonly otherwise?: string;
}

export interface RefactorRequest {
  readonly id: string;
  readonly choices?: Choices;
  /** The caller can put a question to the user. */
  readonly interactive?: boolean;
}

/** What an edit does, in figures. */
export interface EditSummary {
  readonly stubsRemoved: number;
  /** The stubs that are still under the contracts, or in the implementers, that the edit was asked for. */
  readonly stubsLeft: number;
  /** The run-time checks that the code did not have before. */
  readonly checksAdded: number;
  /** The removed stubs, as `Class.member`, whose callers now get an error with other words. */
  readonly errorsChanged: readonly string[];
  /** The exported names that offer less than before. */
  readonly exportsChanged: readonly string[];
}

/** A place, with its line of code. */
export interface Excerpt extends FilePosition {
  readonly text: string;
}

/** Why something stays as it is. Its places are in the text before the edit. */
export interface Obstacle {
  readonly reason: string;
  /** The place in the way. */
  readonly at: Excerpt;
  /** What stays, with its dotted name if it has one. */
  readonly target?: Excerpt & { readonly name?: string };
  /** The places that lead to the one in the way. */
  readonly path: readonly Excerpt[];
}

export interface RefactorResponse {
  readonly files: readonly {
    readonly file: string;
    /** `digestOf` the text that the changes were made for. */
    readonly digest: string;
    /** The file is new. Its one change holds its whole text. */
    readonly created?: boolean;
    readonly changes: readonly { readonly start: Position; readonly end: Position; readonly text: string }[];
  }[];
  readonly refused: readonly Obstacle[];
  readonly notes: readonly string[];
  readonly summary?: EditSummary;
  /** The uses that get a new run-time check, in the text before the edit. */
  readonly checks?: readonly Excerpt[];
  /** The first new name, in the text after the edit. */
  readonly rename?: FilePosition;
  /** Nothing was built: ask again with `choices.picked`. */
  readonly question?: Question;
  /** Nothing was built: the workspace has projects that tsserver may not have loaded, so ask the language server. */
  readonly needsWorkspace?: boolean;
}

/** A place in `scan`'s JSON. */
export interface ReportedPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface ReportedFinding extends ReportedPlace {
  readonly rule: string;
  readonly severity: "hint" | "info" | "warning" | "error";
  readonly symbol: string;
  readonly kind?: string;
  readonly message: string;
  readonly related: readonly (ReportedPlace & { readonly message: string })[];
  readonly fixes: readonly string[];
}

/** Orders findings by severity, and then by how much evidence they have. */
export function worstFirst(a: ReportedFinding, b: ReportedFinding): number {
  const ranks = { error: 3, warning: 2, info: 1, hint: 0 };
  return ranks[b.severity] - ranks[a.severity] || b.related.length - a.related.length;
}

/** The class or object in a stub's `symbol`, which is `Owner.member`. */
export function ownerOfStub({ symbol }: ReportedFinding): string {
  return symbol.split(".")[0] ?? symbol;
}

export interface ScanRequest {
  readonly folders: readonly string[];
  /** VS Code's `capabilities.*` settings for each folder, which a tsconfig's own options override. */
  readonly settings: readonly unknown[];
}

export type ScanMessage =
  | { readonly kind: "progress"; readonly text: string; readonly done: number }
  | { readonly kind: "note"; readonly text: string }
  | ({ readonly kind: "result" } & ScanResult);

export interface ScanResult {
  readonly findings: readonly ReportedFinding[];
  readonly files: number;
  /** The sources and configs that the findings rest on. */
  readonly read: readonly string[];
  /** The TypeScript files that are in no project, and so were not scanned. */
  readonly outside: readonly string[];
}

function camelCase(id: string): string {
  return id.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** The kind by which a keybinding can name a refactoring. */
export function codeActionKind(id: string): string {
  return `refactor.rewrite.capabilities.${camelCase(id)}`;
}

export function commandOf(id: string): string {
  return `capabilities.${camelCase(id)}`;
}
