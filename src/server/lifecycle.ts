import {
  createConnection,
  ErrorCodes,
  Message,
  ResponseError,
  type Connection,
  type RequestMessage,
} from "vscode-languageserver/node";

const tooEarly = "_capabilities:tooEarly";
const tooLate = "_capabilities:tooLate";

/**
 * A connection on standard input and output that keeps the protocol's order, which the library leaves to each server:
 * outside `initialize` and `shutdown`, a request gets the specified error and a notification other than `exit` is dropped.
 */
export function orderlyConnection(): Connection {
  let phase: "new" | "running" | "ended" = "new";
  function methodFor({ method }: RequestMessage): string {
    if (phase === "new" && method !== "initialize") return tooEarly;
    if (phase === "ended" || (phase === "running" && method === "initialize")) return tooLate;
    phase = method === "shutdown" ? "ended" : "running";
    return method;
  }
  const connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isRequest(message)) next(Object.assign(message, { method: methodFor(message) }));
        else if (!Message.isNotification(message) || phase === "running" || message.method === "exit") next(message);
      },
    },
  });
  connection.onRequest(tooEarly, () => new ResponseError(ErrorCodes.ServerNotInitialized, "Send 'initialize' first."));
  connection.onRequest(
    tooLate,
    () =>
      new ResponseError(
        ErrorCodes.InvalidRequest,
        `The server has ${phase === "ended" ? "shut down" : "started"} already.`,
      ),
  );
  return connection;
}
