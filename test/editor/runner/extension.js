// Takes one function a line from the tests' socket, calls it, and writes back what it gives.
const { connect } = require("node:net");
const { createInterface } = require("node:readline");
const vscode = require("vscode");
const api = require("./api");
const suite = require("./suite");

exports.activate = () => {
  if (!process.env.TEST_SOCKET) return;
  const socket = connect(process.env.TEST_SOCKET);
  const tools = { ...api, vscode, suite, loadedModules: () => Object.keys(require.cache) };
  createInterface({ input: socket }).on("line", async (line) => {
    const { id, source, args } = JSON.parse(line);
    const reply = (outcome) => socket.write(`${JSON.stringify({ id, ...outcome })}\n`);
    try {
      reply({ result: await new Function(`return ${source}`)()(tools, ...args) });
    } catch (error) {
      reply({ failure: error.stack });
    }
  });
};
