import ts from "typescript";
import { shifted, type Difference } from "../syntax/difference";
import { Basis } from "./basis";

/** A node, and where it is. The place is written down because tsserver takes an old tree apart to make the new one. */
export class Pin {
  private file: ts.SourceFile;
  private start: number;
  private end: number;
  private readonly kind: ts.SyntaxKind;

  constructor(public node: ts.Node) {
    this.file = node.getSourceFile();
    [this.start, this.end, this.kind] = [node.getStart(this.file), node.end, node.kind];
  }

  /** Follows the node into the next version of its file. False where the edit has changed the node itself. */
  follow(old: ts.SourceFile, difference: Difference): boolean {
    if (this.file !== old) return true;
    const { file } = difference.after;
    const { start, end } = difference.before;
    const isHit = this.start <= end && start <= this.end;
    const range = shifted({ pos: this.start, end: this.end }, difference);
    const node = this.kind === ts.SyntaxKind.SourceFile ? file : range && nodeIn(file, range, this.kind);
    if (!node || (isHit && !holdsStatements(node))) return false;
    [this.node, this.file, this.start, this.end] = [node, file, node.getStart(file), node.end];
    return true;
  }
}

function nodeIn(outer: ts.Node, range: ts.TextRange, kind: ts.SyntaxKind): ts.Node | undefined {
  for (let node: ts.Node | undefined = outer; node;) {
    if (node.kind === kind && node.end === range.end && node.getStart() === range.pos) return node;
    node = ts.forEachChild(node, (child) => (child.pos <= range.pos && range.end <= child.end ? child : undefined));
  }
  return undefined;
}

/** Such a node is still the same thing after an edit to a statement in it. */
function holdsStatements(node: ts.Node): boolean {
  return (
    ts.isSourceFile(node) ||
    ts.isClassLike(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassElement(node) ||
    ts.isObjectLiteralElement(node)
  );
}

/** The answer to one question, with nothing in it that belongs to a checker. */
export interface Fact {
  readonly subject: Pin | undefined;
  readonly question: string;
  readonly answer: unknown;
  /** The nodes in the answer. */
  readonly pins: readonly Pin[];
  readonly basis: Basis;
}

/** The answers that outlive a program. */
export class Facts {
  private readonly bySubject = new Map<ts.Node | undefined, Map<string, Fact>>();

  constructor(facts: readonly Fact[] = []) {
    for (const fact of facts) this.add(fact);
  }

  get(subject: ts.Node | undefined, question: string): Fact | undefined {
    return this.bySubject.get(subject)?.get(question);
  }

  add(fact: Fact): void {
    const known = this.bySubject.get(fact.subject?.node) ?? new Map<string, Fact>();
    this.bySubject.set(fact.subject?.node, known.set(fact.question, fact));
  }

  /** The facts that still hold after an edit that touches some names. These ones are left empty. */
  after(old: ts.SourceFile, difference: Difference, touched: ReadonlySet<string>): Facts {
    const all = [...this.bySubject.values()].flatMap((same) => [...same.values()]);
    this.bySubject.clear();
    Basis.markStale(
      all.map(({ basis }) => basis),
      touched,
    );
    const follows = (pin: Pin | undefined): boolean => pin?.follow(old, difference) ?? true;
    return new Facts(
      all.filter(({ subject, pins, basis }) => !basis.isStale && follows(subject) && pins.every(follows)),
    );
  }
}
