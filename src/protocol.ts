// What passes between the extension and the processes that run the engine. Lines and columns count from 1.

export const pluginName = "ts-capabilities";
export const diagnosticSource = "capabilities";

export const requests = {
  summary: "_capabilities:at",
  fixes: "_capabilities:fixes",
  refactor: "_capabilities:refactor",
} as const;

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
  /** One line, for a status bar. */
  readonly text: string;
  readonly capabilities: readonly {
    readonly name: string;
    readonly members: readonly string[];
    readonly flag: string | null;
    readonly state: string;
  }[];
}

/** Something in the source that a view can lead to. */
export interface Named {
  readonly name: string;
  readonly at: FilePosition;
}

/** What one implementer does about one member. */
export interface MatrixCell {
  readonly level: "implemented" | "stub" | "conditional" | "noop" | "absent";
  /** The member's declaration, else the implementer's. */
  readonly at: FilePosition;
  /** The base class that the body comes from. */
  readonly origin: string | null;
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
  readonly implementers: readonly Named[];
  readonly groups: readonly MatrixGroup[];
}

/** A refactoring that mends the finding at a position. Its edit is built only when it is chosen. */
export interface OfferedFix {
  readonly id: string;
  readonly title: string;
  readonly code: number;
}

/** What a user may settle for a refactoring. Each has an answer of its own for what is left out. */
export interface Choices {
  /** The split to make, in place of the proposed one. */
  readonly capabilities?: readonly { readonly name: string; readonly members: readonly string[] }[];
  /** The type to adapt from. */
  readonly from?: string;
  /** The options taken of a place's question. */
  readonly picked?: readonly string[];
}

export interface RefactorRequest extends FilePosition {
  readonly id: string;
}

export interface RefactorResponse {
  readonly files: readonly {
    readonly file: string;
    /** `digestOf` the text that the changes were made for. */
    readonly digest: string;
    readonly changes: readonly { readonly start: Position; readonly end: Position; readonly text: string }[];
  }[];
  readonly refused: readonly { readonly reason: string; readonly at: FilePosition }[];
  readonly notes: readonly string[];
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

export interface ScanRequest {
  readonly folders: readonly string[];
  /** VS Code's `capabilities.*` settings for each folder, which a tsconfig's own options override. */
  readonly settings: readonly unknown[];
}

export type ScanMessage =
  | { readonly kind: "progress"; readonly text: string; readonly done: number }
  | { readonly kind: "note"; readonly text: string }
  | { readonly kind: "result"; readonly findings: readonly ReportedFinding[]; readonly files: number };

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
