// The promise that an edit is held to.
const failures = new Set(["caught", "threw", "rejected"]);

const shown = (event) => (event ? `${event.kind} ${event.text} ${event.hint ?? ""}`.trim() : "nothing");

const meetsGap = (probe) => /^site\d+ (?!Disk)/.test(probe);
const listsExports = (probe) => probe === "exports";
const failed = (_, events) => events.some(({ kind, text }) => failures.has(kind) || text.includes("rejected"));

/** What some refactorings are asked to change. */
export const exemptions = {
  "forward-capability": meetsGap,
  "correct-flag": meetsGap,
  "check-first": meetsGap,
  "pass-supported-value": meetsGap,
  "generate-adapter": listsExports,
  "member-to-function": listsExports,
  // A member that is missing has no error of its own to keep.
  "implement-capabilities": failed,
  "move-to-optional-capability": failed,
};

/**
 * How two runs differ beyond what the edit may change, if they do.
 * - With `hasChecks`, a call that fails may do so before its arguments are evaluated.
 * - A message may differ in the probes of the implementers that `errorsChanged` names.
 * - `isExempt` names the probes that the refactoring is there to change.
 */
export function differenceBetween(before, after, { hasChecks, errorsChanged, isExempt }) {
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [was, is] = [before.get(name) ?? [], after.get(name) ?? []];
    if (isExempt?.(name, was)) continue;
    const owners = new RegExp(`${name.split(" ").at(-1)}|^Store\\.`, "i");
    const mayReword = errorsChanged.some((stub) => owners.test(stub));
    const isSame = (a, b) => a.kind === b?.kind && a.text === b.text && (mayReword || a.message === b.message);
    let at = 0;
    for (const [index, event] of was.entries()) {
      if (isSame(event, is[at])) at++;
      else if (!hasChecks || !isArgumentOfFailure(was, index))
        return `in "${name}", ${shown(event)} became ${shown(is[at])}`;
    }
    if (at < is.length) return `in "${name}", ${shown(is[at])} is new`;
  }
  return undefined;
}

/** A member that works logs before anything else can happen. An error that is being made or passed on is "unwinding". */
function isArgumentOfFailure(events, index) {
  const next = events.slice(index).find(({ kind }) => kind !== "argument");
  return events[index].kind === "argument" && (failures.has(next?.kind) || next?.kind === "unwinding");
}
