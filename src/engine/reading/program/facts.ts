import ts from "typescript";
import { shifted, type Difference } from "../syntax/difference";
import { Dependencies } from "./dependencies";

/** A node, and where it is. The place is written down because tsserver takes an old tree apart to make the new one. */
export class Pin {
  file: ts.SourceFile;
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
  readonly dependencies: Dependencies;
  /** Where set, other facts depend on this name alone, so they last as long as the answer is the same. */
  readonly outcome?: string;
}

/** The answers that outlive a program. */
export class Facts {
  private readonly all = new Set<Fact>();
  private readonly bySubject = new Map<ts.Node | undefined, Map<string, Fact>>();

  /** Dropped facts whose outcomes others still depend on. Each has to be asked again before those are used. */
  doubted: Fact[] = [];

  get(subject: ts.Node | undefined, question: string): Fact | undefined {
    return this.bySubject.get(subject)?.get(question);
  }

  add(fact: Fact): void {
    const known = this.bySubject.get(fact.subject?.node) ?? new Map<string, Fact>();
    const replaced = known.get(fact.question);
    if (replaced) this.all.delete(replaced);
    this.bySubject.set(fact.subject?.node, known.set(fact.question, fact));
    this.all.add(fact);
  }

  /** Drops the facts that depend on one of some names. */
  drop(names: ReadonlySet<string>): void {
    Dependencies.markStale(this.all, names);
    for (const fact of this.all) {
      if (!fact.dependencies.isStale) continue;
      this.remove(fact);
      if (fact.outcome) this.doubted.push(fact);
    }
  }

  /** Moves the facts into the next version of a file, but for those with a node that the edit has changed. */
  follow(old: ts.SourceFile, difference: Difference): void {
    const lost = new Set<string>();
    const follows = (pin: Pin | undefined): boolean => pin?.follow(old, difference) ?? true;
    const moves = ({ subject, pins, outcome }: Fact): boolean => {
      const isWhole = follows(subject) && pins.every(follows);
      if (!isWhole && outcome) lost.add(outcome);
      return isWhole;
    };
    const isThere = (pin: Pin | undefined): boolean => pin?.file === old;
    const concerned = [...this.all].filter(({ subject, pins }) => isThere(subject) || pins.some(isThere));
    for (const fact of concerned) this.remove(fact);
    for (const fact of concerned) if (moves(fact)) this.add(fact);
    this.doubted = this.doubted.filter(moves);
    if (lost.size > 0) this.drop(lost);
  }

  private remove(fact: Fact): void {
    const same = this.bySubject.get(fact.subject?.node);
    same?.delete(fact.question);
    if (same?.size === 0) this.bySubject.delete(fact.subject?.node);
    this.all.delete(fact);
  }
}
