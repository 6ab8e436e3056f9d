// What a member does where it is not supported. `needs` are declarations beside it.
const unsupported = 'export class Unsupported extends Error { name = "Unsupported"; }';
const plain = 'new Error("Writing is not supported")';

export const stubs = {
  plain: () => ({ body: `throw ${plain};` }),
  "own words": ({ owner }) => ({ body: `throw new Error("${owner} is read-only");` }),
  "member's name": ({ member }) => ({ body: `throw new Error("${member} is not supported");` }),
  unfinished: () => ({ body: 'throw new Error("Method not implemented.");' }),
  "other class": () => ({ body: 'throw new RangeError("Writing is not supported");' }),
  "own class": () => ({ body: 'throw new Unsupported("Writing is not supported");', needs: unsupported }),
  "local class": ({ owner }) => ({
    body: `throw new ${owner}Error("Writing is not supported");`,
    needs: `class ${owner}Error extends Error {}`,
  }),
  "status as an argument": ({ owner }) => ({
    body: `throw new HttpError("Not supported", ${400 + owner.length});`,
    needs:
      "export class HttpError extends Error { constructor(message: string, readonly code: number) { super(message); } }",
  }),
  "assigned code": () => ({ body: `throw Object.assign(${plain}, { code: "ENOTSUP" });` }),
  "code set later": () => ({
    body: `const error: Error & { code?: string } = ${plain}; error.code = "ENOTSUP"; throw error;`,
  }),
  "shared error": () => ({ body: "throw refusal;", needs: `export const refusal = ${plain};` }),
  "local constant": ({ owner }) => ({
    body: `throw new Error(words${owner});`,
    needs: `const words${owner} = "${owner}: not supported";`,
  }),
  "variable that changes": ({ owner }) => ({
    body: `throw new Error(\`Not supported, try \${++tries${owner}}\`);`,
    needs: `let tries${owner} = 0;`,
  }),
  "never helper": ({ member }) => ({
    body: `return unsupported("${member}");`,
    needs: 'export function unsupported(what: string): never { throw new Error(what + " is not supported"); }',
  }),
  "helper with an expression": () => ({
    body: "return refuse(1 + 2);",
    needs: 'export function refuse(level: number): never { throw new Error("Not supported at level " + level * 2); }',
  }),
  "helper that reports": () => ({
    body: "throw reported();",
    needs: `export function reported(): Error { unwinding("report"); return ${plain}; }`,
  }),
  "constructor that reports": () => ({
    body: 'throw new Alarm("Writing is not supported");',
    needs: 'export class Alarm extends Error { constructor(text: string) { super(text); unwinding("alarm"); } }',
  }),
  "names its object": () => ({ body: 'throw new Error(`${this.get("name")} does not support writing`);' }),
  "names its class": () => ({ body: "throw new Error(`${this.constructor.name} does not support writing`);" }),
  "names its argument": () => ({ body: "throw new Error(`Writing a ${typeof value} is not supported`);" }),
  "audits first": () => ({ body: `log("audit"); throw ${plain};` }),
  "warns first": () => ({ body: `console.warn("no writing"); throw ${plain};` }),
  "cleans up": () => ({ body: `try { throw ${plain}; } finally { log("cleanup"); }` }),
  rejects: ({ isAsync }) => ({ body: isAsync ? `return Promise.reject(${plain});` : `throw ${plain};` }),
  "throws a string": () => ({ body: 'throw "Writing is not supported";' }),
  "fails by its argument": () => ({ body: `if (value !== 1) throw ${plain}; return "one";` }),
  // The program then has compiler errors, and is for the refactorings that fix those.
  "left out": () => ({}),
  "does nothing": () => ({ body: 'return "";' }),
};
