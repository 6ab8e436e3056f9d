// One of the sweep's processes. It lists every trial, and runs those whose turn is its own.
import { refactoringWithId } from "../../src/engine";
import { trialsIn } from "./trials";

const { projects, ids, share, shares } = JSON.parse(process.argv[2]);
let turn = 0;
async function work() {
  for (const { name, folder, limits } of projects) {
    for (const trial of trialsIn(folder, ids.map(refactoringWithId), { ...limits, due: limits.due ?? Infinity })) {
      if (turn++ % shares === share) await new Promise((sent) => process.send({ project: name, ...trial() }, sent));
    }
  }
}
void work();
