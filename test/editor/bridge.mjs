// The tests' end of the line to the runner extension.
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";

/** In milliseconds. It only keeps a lost message from hanging the run. */
const patience = 180_000;

/** An extension host that restarts connects anew, and takes the place of the old one. */
export function openBridge(path) {
  const waiting = new Map();
  let current;
  let lastId = 0;
  const server = createServer((socket) => {
    current = socket;
    createInterface({ input: socket })
      .on("line", (line) => {
        const outcome = JSON.parse(line);
        waiting.get(outcome.id)(outcome);
      })
      .on("error", () => socket.destroy());
    socket.on("close", () => {
      if (current === socket) current = undefined;
      for (const settle of waiting.values()) settle({ failure: "The extension host ended." });
    });
  }).listen(path);

  return {
    /** Calls a function in the extension host, with the runner's tools and `args`. It can see nothing else. */
    async inside(work, ...args) {
      if (!current) await once(server, "connection", { signal: AbortSignal.timeout(patience) });
      const id = ++lastId;
      current.write(`${JSON.stringify({ id, source: String(work), args })}\n`);
      const { result, failure } = await new Promise((resolve) => {
        waiting.set(id, resolve);
        setTimeout(resolve, patience, { failure: "The extension host gave no answer." }).unref();
      });
      if (failure !== undefined) throw new Error(failure);
      return result;
    },
    close: () => server.close(),
  };
}
