// What a program can do that the compiler does not see. Each adds code to some files, a `value` that every client is
// given, and expressions that `main` runs.
const readOnly = `throw new Error("This channel is read-only");`;

export const hazards = {
  "a stub over a mixin": ({ method }) => ({
    made: `function Timed<B extends new (...args: any[]) => object>(Base: B) { return class extends Base { started = 0; }; }
export class Frozen extends Timed(Full) { ${method("write", readOnly)} }`,
    value: "new made.Frozen()",
    runs: "new made.Frozen().write(1)",
  }),
  "an override in a mixin": () => ({
    made: `export function Loud<B extends new (...args: any[]) => Full>(Base: B) { return class extends Base { label(): string { return "LOUD"; } }; }`,
    value: "new (made.Loud(made.Full))()",
    runs: "new (made.Loud(made.Full))().label()",
  }),
  "a stub over a spread": ({ isClass, method, fullBody }) =>
    isClass
      ? undefined
      : {
          made: `export const plain: Channel = {\n  ${fullBody("plain", true)}\n};
export function sealed(inner: Channel): Channel { return { ...inner, ${method("write", readOnly)} }; }`,
          runs: `Reflect.get(made.sealed(made.plain), "wri" + "te")(1)`,
        },
  injection: () => ({
    files: {
      "container.ts": `import { Channel } from "./channel";
Object.assign(Reflect, { metadata: (key: string, types: unknown) => () => { if (Array.isArray(types)) console.log(key, types.map((type) => type.name)); } });
const Injectable = (): ClassDecorator => () => undefined;
@Injectable()
export class Service {
  constructor(private readonly channel: Channel) {}
  run() { return this.channel.seek(1); }
}
`,
    },
    main: `import { Service } from "./container";`,
    runs: "new Service(new made.Full()).run()",
  }),
  "decorated members": ({ heritage, fullBody, method, working }) => ({
    made: `const Route = (): MethodDecorator => (_, name) => { console.log("route", String(name)); };
export class Routes ${heritage} {
  ${fullBody("routes", false)
    .replace("reset()", "@Route() reset()")
    .replace(working("seek", "routes"), `@Route() ${method("seek", 'throw new Error("seek is not supported");')}`)}
}`,
  }),
  "a registry": ({ made }) => ({
    main: `const providers = new Map<string, () => unknown>([["part", () => ${made[0].value}]]);
function inject<T>(token: string): T { return providers.get(token)?.() as T; }`,
    value: `inject<Channel>("part")`,
  }),
  "classes in a list": () => ({
    main: "const kinds: (new () => Channel)[] = [made.Full];",
    value: "new kinds[0]()",
  }),
  "a call by name": ({ made }) => ({
    main: "function dispatch(service: any, member: string): unknown { return service[member](1); }",
    runs: ["write", "label", "reset"].map((name) => `dispatch(${made[0].value}, "${name}")`),
  }),
  "a call on any": ({ made }) => ({
    main: `const loose: any = ${made[0].value};`,
    runs: ["loose.seek(1)", "loose.reset()"],
  }),
  "a cast fake": ({ working }) => ({
    main: `const fake = { name: () => "fake", label: () => "fake label", pause: () => "fake pause", ${["read", "write", "seek"].map((name) => working(name, "fake")).join(", ")} } as unknown as Channel;`,
    value: "fake",
  }),
  "a proxy": () => ({
    main: "function mock<T>(): T { return new Proxy({}, { get: (_, key) => () => Promise.resolve(String(key)) }) as T; }",
    value: "mock<Channel>()",
  }),
  overrides: ({ isClass, hasHooks, fullBody }) =>
    isClass || !hasHooks
      ? undefined
      : {
          made: `export function withOverrides(overrides: Partial<Channel>): Channel {
  return { ${fullBody("base", true).replace(/,\s*(pause|resume|drain)\(\).*\}/g, "")}, ...overrides };
}`,
          value: `made.withOverrides({ resume: () => "own resume" })`,
        },
  "a member assigned later": ({ hasHooks, made }) =>
    hasHooks
      ? { main: `const late: Channel = ${made[0].value};\nlate.pause = () => "late pause";`, value: "late" }
      : undefined,
  "a cycle": ({ isClass }) => ({
    channel: isClass ? "" : `import { Early } from "./early";`,
    afterChannel: isClass ? "" : "export class Root { static open() { return new Early(); } }",
    files: isClass ? {} : { "early.ts": `import { Root } from "./channel";\nexport class Early extends Root {}\n` },
    main: isClass ? "" : `import "./early";`,
  }),
  "a module that logs as it loads": () => ({
    channel: `console.log("channel loads");`,
    clients: `console.log("clients load");`,
    made: `console.log("made loads");`,
  }),
  "a read at the top level": ({ isClass }) =>
    isClass
      ? undefined
      : {
          channel: `import { options } from "./options";\nexport const address = options["db"].url;`,
          files: { "options.ts": "export const options: Record<string, { url: string }> = {};\n" },
        },
  "a mocked module": ({ isClass }) =>
    isClass
      ? undefined
      : {
          afterChannel: "export const version = 1;",
          first: `import "./setup";`,
          clients: `import { version } from "./channel";\nexport const versionOf = () => version;`,
          runs: "clients.versionOf()",
          files: {
            "setup.ts": `declare const vi: { mock(path: string, make: () => object): void };\nvi.mock("./channel", () => ({ version: 2 }));\nexport {};\n`,
          },
        },
  "an interface of one method": () => ({
    main: `interface Job { run(): string }\nconst job: Job = { run: () => "job" };\nconst start = (one: Job) => one.run();`,
    runs: "start(job)",
  }),
  "listeners in a set": () => ({
    main: `interface Listener { notify(): void }
class Printer implements Listener { notify(): void { console.log("notified"); } }
const listeners = new Set<Listener>([new Printer(), new Printer()]);`,
    runs: "listeners.forEach((listener) => listener.notify())",
  }),
  "an interface that mirrors a class": () => ({
    main: `interface IClock { now(): number; zone(): string }
class Clock implements IClock { now(): number { return 1; } zone(): string { return "utc"; } }
const stamp = (clock: IClock) => clock.now() + clock.zone();`,
    runs: "stamp(new Clock())",
  }),
  "a default that all override": () => ({
    main: `class Shape { area(): number { throw new Error("Subclasses must override area"); } }
class Square extends Shape { area(): number { return 4; } }`,
    runs: "new Square().area()",
  }),
};
