// What passes between the extension and the processes that run the engine. Lines and columns count from 1.
import type { PlanStep, StepChoice } from "./plan";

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
  matrix: { takes: ContractRequest; gives: Matrix };
  plan: { takes: ContractRequest & PlanRequest; gives: Plan };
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
  "plan",
  "refactor",
  "silence",
];

/** These have to see every file that an edit may change. */
export const editRequests: readonly RequestName[] = ["plan", "refactor"];

/** The plugin's answer to one of those where the workspace has projects that tsserver may not have loaded: ask the server. */
export interface Referral {
  readonly needsWorkspace?: boolean;
}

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
  /** The same for each further contract of an implementer or client. `text` covers them all. */
  readonly others?: readonly Summary[];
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

export interface ContractPlace {
  readonly contract: string;
  /** The dotted name, which finds the contract again after an edit has moved it. */
  readonly symbol: string;
  readonly at: FilePosition;
}

export interface ContractRequest {
  /** A dotted name in the file. The position then counts only if that name is gone, and another type's starts there. */
  readonly symbol?: string;
}

/** A contract's implementers against its members. */
export interface Matrix extends ContractPlace {
  readonly implementers: readonly (Named & { readonly abstract?: boolean })[];
  readonly groups: readonly MatrixGroup[];
}

export interface PlanRequest {
  /** A split only adds interfaces. */
  readonly goal: "migrate" | "split";
  readonly choices: readonly StepChoice[];
}

export interface ShownStep extends PlanStep {
  readonly cost: "free" | "costly" | "blocked";
  /** The stubs that go or are documented, and those that an obstacle holds back. */
  readonly going: readonly Named[];
  readonly staying: readonly Named[];
  /** Those that `checkOnEntry` may list. */
  readonly fields: readonly string[];
  readonly canKeepWhole: boolean;
}

/** A contract's plan under the user's choices. */
export interface Plan extends ContractPlace {
  /** The contract as steps name it. */
  readonly target: string;
  readonly steps: readonly ShownStep[];
  /** The members that are in no step, and could join one. */
  readonly core: readonly string[];
  /** Why the steps that are on cannot be applied together, or why there is none. */
  readonly problem?: string;
  /** The stub at the position, as `Class.member`. */
  readonly stub?: string;
  /** The line of code at each place that a step names. */
  readonly lines: Readonly<Record<string, string>>;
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
  /** The rules whose findings at the position it fixes, or the codes of the compiler's errors. */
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
  readonly contract?: Named & { readonly canSplit: boolean; readonly hasStubs: boolean };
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
  /** How many of the stubs that are left have a support note afterwards. */
  readonly documented?: number;
  /** What the users of a published package lose. */
  readonly breaks?: readonly string[];
  /** The contract that still has stubs after those of one implementer have gone, with how many. */
  readonly unfinished?: ContractPlace & { readonly stubs: number };
  /** The first new name, in the text after the edit. */
  readonly rename?: FilePosition;
  /** Nothing was built: ask again with `choices.picked`. */
  readonly question?: Question;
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
  /** One that is a stub has the `symbol` of that stub's finding. */
  readonly related: readonly (ReportedPlace & { readonly message: string; readonly symbol?: string })[];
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

/** The finding of each stub in a contract's evidence. They are paired by name, since an unsaved edit moves only one. */
export function stubsBehind(
  { related }: ReportedFinding,
  findings: readonly ReportedFinding[],
): (ReportedFinding | undefined)[] {
  const left = findings.filter(({ rule }) => rule === "throwing-stub");
  return related.map(({ file, symbol }) => {
    const index = left.findIndex((stub) => stub.symbol === symbol && stub.file === file);
    return index < 0 ? undefined : left.splice(index, 1)[0];
  });
}

export interface ScanRequest {
  readonly folders: readonly string[];
  /** VS Code's `capabilities.*` settings for each folder, which a tsconfig's own options override. */
  readonly settings: readonly unknown[];
  /** In place of a scan, read only the options: those of each project, and those that hold for these files. */
  readonly optionsFor?: readonly string[];
}

export interface OptionsResult {
  /** The rules that are off in each file. */
  readonly off: Readonly<Record<string, readonly string[]>>;
  /** The settings that a tsconfig gives another value, such as `published` or `rules.empty-stub`. */
  readonly overridden: readonly { readonly config: string; readonly setting: string }[];
}

export type ScanMessage =
  | { readonly kind: "progress"; readonly text: string; readonly done: number }
  | { readonly kind: "note"; readonly text: string }
  | ({ readonly kind: "options" } & OptionsResult)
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
