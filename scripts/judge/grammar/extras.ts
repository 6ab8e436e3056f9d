// Code for the other refactorings. `text` stands among the sites, `run` is an expression that is observed, and
// `member` is one more of the contract's, which every implementer has.
const job = (made, run = "start(job)") => ({
  text: `export interface Job { run(size: number): string }
    ${made}
    export const start = (one: Job) => one.run(arg(1));`,
  run,
});
const describe = (run, odd) => ({
  signature: "describe(): string",
  member: (name) => `describe(): string { return ${odd && name === "Disk" ? '"odd"' : 'this.get("name") + "!"'}; }`,
  text: `export const show = (store: Store) => ${run};`,
  runOn: (value) => `show(${value})`,
});
const reset = (run) => ({
  signature: "reset(): void",
  member: () => "reset(): void {}",
  text: run && `export const clear = (store: Store) => ${run};`,
  runOn: run && ((value) => `clear(${value})`),
});
const shape = (more, run) => ({
  text: `export class Shape { area(): number { throw new Error("Subclasses must override area"); } }
    export class Square extends Shape { area(): number { return 4; } }
    ${more}`,
  run,
});

export const extras = {
  "a job as a literal": job('export const job: Job = { run: (size) => "job " + size };'),
  "a job as a class": job(
    'class Print implements Job { run(size: number) { return "print " + size; } }\nexport const job: Job = new Print();',
  ),
  "a job that uses this": job("export const job: Job = { run() { return typeof this.run; } };"),
  "jobs in a set": job(
    'class Print implements Job { run() { return "print"; } }\nexport const jobs = new Set<Job>([new Print(), new Print()]);',
    "[...jobs].map(start)",
  ),
  "a job that is replaced": job(
    'export const job: Job = { run: () => "old" };\nexport const replace = (one: Job) => { one.run = () => "new"; };',
    "(replace(job), start(job))",
  ),
  "a job from a package": job('export const job = remote<Job>({ run: () => "far" });'),
  "a derived member": describe("store.describe()"),
  "a derived member on an optional receiver": describe("(flip() ? store : undefined)?.describe()"),
  "a derived member that one overrides": describe("store.describe()", true),
  "a derived member called by name": describe('[store.describe(), (store as any)["describe"]()]'),
  "an unused member": reset(),
  "an empty member that is called": reset('(log("clear"), store).reset()'),
  "an empty member called by name": reset('["reset"].map((name) => Reflect.get(store, name)())'),
  "an empty member that is tested for": reset('"reset" in (store as object)'),
  "a default that all override": shape("", "new Square().area()"),
  "a default of a class that is made": shape("export const make = (Kind: any) => new Kind().area();", "make(Shape)"),
  "a default that is called through super": shape(
    "export class Ring extends Shape { area(): number { return super.area() + 1; } }",
    "new Ring().area()",
  ),
};
