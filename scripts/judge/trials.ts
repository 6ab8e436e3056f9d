// Refactors one generated program in every way, and judges each edit by running the program before and after.
import { format } from "prettier";
import { editByCli, requestsIn } from "./build";
import { compile, errorsIn, scriptsOf } from "./compile";
import { plainerThan } from "./design";
import { codeOf, execute } from "./execute";
import { programOf } from "./program";
import { differenceBetween, exemptions } from "./verdict";

const keepsJavaScript = new Set(["split-interface", "intersection-parameter"]);
const styles = [{}, { semi: false, singleQuote: true }, { useTabs: true, printWidth: 120 }, { printWidth: 50 }];

/**
 * Yields `{ label, result }` for each refactoring that `isWanted`, and a `fault` where the result is "broken".
 * It yields nothing but one "invalid" where the parts of a design do not compile together.
 */
export async function* trialsOf(build, design, { seed, isWanted, byCli, isFormatted = byCli }) {
  const source = isFormatted ? await formatted(programOf(design), styles[seed % styles.length]) : programOf(design);
  const compiled = compile(source);
  const errors = errorsIn(compiled);
  const lacksMembers = errors.length > 0 && design.implementers.some(({ stub }) => stub === "left out");
  if (errors.length > 0 && !lacksMembers) return yield { result: "invalid", reason: errors[0] };
  const scripts = scriptsOf(compiled);
  const before = await execute(scripts);
  const code = codeOf(scripts);
  const seen = new Set();

  async function judge(label, { files, summary, refused }) {
    if (Object.keys(files).length === 0) {
      const rejection = refused.find(({ rejected }) => rejected);
      return rejection ? { result: "rejected", reason: rejection.reason } : { result: "refused" };
    }
    if (seen.has(JSON.stringify(files))) return { result: "repeated" };
    seen.add(JSON.stringify(files));
    const edited = compile({ ...source, files: { ...source.files, ...files } }, compiled);
    // An old error may name other types now.
    const newError = errorsIn(edited).find((_, index) => index >= errors.length);
    if (newError) return { fault: `it does not compile: ${newError}` };
    const newScripts = scriptsOf(edited);
    const newCode = codeOf(newScripts);
    if (newCode === code) return { result: "types only" };
    if (keepsJavaScript.has(label)) return { fault: "it changes the JavaScript" };
    const isFree = label.endsWith("--safe");
    const fault = differenceBetween(before, await execute(newScripts), {
      hasChecks: !isFree && summary.checksAdded > 0,
      errorsChanged: isFree ? [] : summary.errorsChanged,
      isExempt: exemptions[label],
    });
    if (fault) return { fault };
    if (seen.has(newCode)) return { result: "repeated" };
    seen.add(newCode);
    return { result: "sound", hasChecks: summary.checksAdded > 0 };
  }

  const requests = requestsIn(build, compiled, seed).filter(({ label, fixesErrors }) =>
    lacksMembers ? fixesErrors && isWanted(label, true) : isWanted(label),
  );
  for (const { label, placed } of requests) {
    let request, edit, verdict;
    try {
      request = placed();
      edit = request && (byCli ? editByCli(build, source, request.args) : request.edit());
    } catch (thrown) {
      verdict = { fault: `it throws: ${String(thrown.stack).split("\n").slice(0, 3).join(" ").replace(/\s+/g, " ")}` };
    }
    verdict ??= edit && (await judge(label, edit));
    if (verdict) yield { label, result: "broken", ...verdict, args: request?.args, source, edited: edit?.files ?? {} };
  }
}

async function formatted(source, prettier) {
  const texts = Object.entries(source.files).map(async ([name, text]) => [
    name,
    await format(text, { ...prettier, parser: "typescript" }).catch(() => text),
  ]);
  return { ...source, prettier, files: Object.fromEntries(await Promise.all(texts)) };
}

/** The plainest design in which a refactoring still has the same result, and its trial there, formatted if that keeps it. */
export async function shrunk(build, design, trial, { seed, byCli }) {
  const retry = async (candidate, how) => {
    for await (const other of trialsOf(build, candidate, { seed, isWanted: (label) => label === trial.label, ...how }))
      if (other.result === trial.result) return other;
    return undefined;
  };
  // The CLI is slow, and is needed only for a fault of its own.
  const how = { isFormatted: byCli, byCli: byCli && !(await retry(design, { isFormatted: true })) };
  let smallest = { design, trial };
  for (let skipped = 0; skipped < plainerThan(smallest.design).length;) {
    const candidate = plainerThan(smallest.design)[skipped];
    const again = await retry(candidate, how);
    if (again) smallest = { design: candidate, trial: again };
    else skipped++;
  }
  return { ...smallest, trial: (await retry(smallest.design, { ...how, isFormatted: true })) ?? smallest.trial };
}
