// Scans projects side by side. Each thread takes the next project that is left, and the results are joined in order.
import { availableParallelism, freemem } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { best, groupBy, matrixAt, type Finding, type Model } from "../engine";
import type { Matrix } from "../protocol";
import { largestFirst, sizeOf } from "../workspace/covered-files";
import { Coverage } from "../workspace/coverage";
import { shown } from "../surroundings/paths";
import { byProject, joinScans, scanProject, type ProjectScan, type Scan } from "../workspace/scan";
import { Workspace, type Selection } from "../workspace/workspace";
import { matrixKey } from "./report-html";
import { progress } from "./terminal";

interface Job {
  readonly paths: readonly string[];
  readonly wantsMatrices: boolean;
  /** Shared memory: how many projects have been taken. */
  readonly taken: Int32Array;
}

interface KeyedMatrix {
  readonly key: string;
  readonly matrix: Matrix;
  /** How many related places its finding has. */
  readonly evidence: number;
}

interface Part extends ProjectScan {
  readonly index: number;
  readonly notes: readonly string[];
  readonly read: readonly string[];
  readonly matrices: readonly KeyedMatrix[];
}

export interface FullScan extends Scan {
  readonly notes: readonly string[];
  /** The TypeScript files under the paths that no project holds. */
  readonly outside: readonly string[];
  readonly matrices: ReadonlyMap<string, Matrix>;
}

/** An allowance for one project's program and checker. docs/performance.md has what large scans take. */
const bytesPerThread = 2 * 2 ** 30;
/** Each thread parses the libs and dependencies for itself, so more would mostly repeat work. */
const mostThreads = 4;
/** A guess at the work that pays for a thread, which has to load the compiler and warm it up. */
const filesPerThread = 100;

export async function scanPaths(paths: readonly string[], wantsMatrices: boolean): Promise<FullScan> {
  const job = { paths, wantsMatrices, taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  const scanner = new Scanner(job);
  const { projects, selections } = scanner;
  const notes = scanner.notes.splice(0);
  const parts: Part[] = [];
  const keep = (part: Part): void => void (parts[part.index] = part);
  const threads = Array.from({ length: threadsFor(projects) - 1 }, () => startThread(job, keep));
  try {
    for (const part of scanner.takeTurns()) keep(part);
    if (threads.length > 0) progress("Waiting for the last projects");
    await Promise.all(threads.map(({ ended }) => ended));
  } finally {
    for (const { worker } of threads) void worker.terminate();
  }
  // What a thread has failed at is tried again here, where an error is reported as in a scan without threads.
  const all = projects.map((_, index) => parts[index] ?? scanner.scan(index));

  const coverage = new Coverage();
  for (const path of all.flatMap(({ read }) => read)) coverage.read.add(path);
  return {
    ...joinScans(all),
    notes: [...new Set([...notes, ...all.flatMap((part) => part.notes)])],
    outside: [...new Set(paths.flatMap((path) => coverage.outside(path, selections)))],
    matrices: fullestMatrices(all),
  };
}

/** What a thread does. */
export function scanInThread(): void {
  for (const part of new Scanner(workerData as Job).takeTurns()) parentPort?.postMessage(part);
}

function startThread(job: Job, onPart: (part: Part) => void): { worker: Worker; ended: Promise<unknown> } {
  // With the main thread's stack, code is too deep for the compiler in all threads alike.
  const worker = new Worker(__filename, { workerData: job, resourceLimits: { stackSizeMb: 1.2 } });
  worker.on("message", onPart).on("error", () => undefined);
  return { worker, ended: new Promise((resolve) => worker.on("exit", resolve)) };
}

function threadsFor(projects: readonly Selection[][]): number {
  const files = projects.reduce((sum, own) => sum + sizeOf(own), 0);
  const limits = [availableParallelism(), projects.length, freemem() / bytesPerThread, files / filesPerThread];
  return Math.max(1, Math.floor(Math.min(mostThreads, ...limits)));
}

/** As with findings, the project that sees the most implementers has the most to say. */
function fullestMatrices(parts: readonly Part[]): Map<string, Matrix> {
  const byKey = groupBy(
    parts.flatMap((part) => part.matrices),
    ({ key }) => key,
  );
  const fullest = [...byKey.values()].flatMap((same) => best(same, ({ evidence }) => evidence) ?? []);
  return new Map(fullest.map(({ key, matrix }) => [key, matrix]));
}

/** One thread's workspace. Every thread finds the same projects in the same order. */
class Scanner {
  readonly notes: string[] = [];
  readonly selections: readonly Selection[];
  readonly projects: readonly Selection[][];
  private readonly workspace = new Workspace((text) => this.notes.push(text), "findings");

  constructor(private readonly job: Job) {
    this.selections = job.paths.flatMap((path) => this.workspace.select(path));
    this.projects = byProject(this.selections);
  }

  /** The largest go first, so that no thread is left with one at the end. */
  *takeTurns(): Generator<Part> {
    const { projects, job } = this;
    const order = largestFirst(projects).map((own) => projects.indexOf(own));
    for (let index; (index = order[Atomics.add(job.taken, 0, 1)]) !== undefined;) yield this.scan(index);
  }

  scan(index: number): Part {
    const { projects, job } = this;
    const matrices: KeyedMatrix[] = [];
    const keepMatrix = (model: Model, { rule, node, symbol, related }: Finding): void => {
      const matrix = job.wantsMatrices && rule.id === "oversized-interface" && matrixAt(model, node);
      const key = matrixKey({ file: shown(node.getSourceFile().fileName), rule: rule.id, symbol });
      if (matrix) matrices.push({ key, matrix, evidence: related.length });
    };
    const onProgress = (text: string, done: number): void => {
      const started = Math.min(Atomics.load(job.taken, 0), projects.length);
      if (!parentPort) progress(text, (started - 1 + done) / projects.length);
    };
    const coverage = new Coverage();
    const own = coverage.follow(projects[index] ?? []);
    const result = scanProject(this.workspace, own, projects.with(index, own), onProgress, keepMatrix);
    return { ...result, index, matrices, notes: this.notes.splice(0), read: [...coverage.read] };
  }
}
