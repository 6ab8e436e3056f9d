// The promise that an edit is held to.
const failures = new Set(["caught", "threw", "rejected"]);

const shown = (event) => (event ? `${event.kind} ${event.text} ${event.hint ?? ""}`.trim() : "nothing");

/**
 * How two runs differ beyond what the edit may change, if they do.
 * - With `hasChecks`, a call that fails may do so before its arguments are evaluated.
 * - A message may differ in the probes of the implementers that `errorsChanged` names.
 * - With `mayStartToWork`, a probe in which something failed may do anything from there on.
 * - With `addsExport`, a module may export more.
 */
export function differenceBetween(before, after, { hasChecks, errorsChanged, mayStartToWork, addsExport }) {
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [was, is] = [before.get(name) ?? [], after.get(name) ?? []];
    if (addsExport && name === "exports") continue;
    if (mayStartToWork && was.some(({ kind, text }) => failures.has(kind) || /rejected/.test(text))) continue;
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

/** A member that works logs before anything else can happen. */
function isArgumentOfFailure(events, index) {
  const next = events.slice(index).find(({ kind }) => kind !== "argument");
  return events[index].kind === "argument" && (failures.has(next?.kind) || next?.kind === "finally");
}
