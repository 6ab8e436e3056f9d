// Prints speed and memory as ratios to baselines that are measured in the same run.
// usage: npm run bench -- [package…] [--only scan,plan,migrate,monorepo,growth,editing,heap] [--rounds n]
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { corpusNames } from "../corpus";
import { editable, editing, heap } from "./editing";
import { growthWithContracts, migration, planning, stubbed } from "./migrations";
import { growthWithDependents, scanOnTwoCores } from "./monorepos";
import { coldScan, growth } from "./scans";

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: { type: "string" }, rounds: { type: "string", default: "3" } },
  });
  const names = positionals.length > 0 ? positionals : corpusNames;
  const rounds = Number(values.rounds);
  const wants = (part) => values.only?.split(",").includes(part) ?? true;

  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}\n`,
  );
  console.log("| what | ours | baseline | ratio | target |\n| --- | --- | --- | --- | --- |");
  if (wants("scan")) for (const name of names) coldScan(name, rounds);
  if (wants("plan")) for (const name of names.filter((one) => stubbed.includes(one))) planning(name, rounds);
  if (wants("monorepo")) for (const measure of [growthWithDependents, scanOnTwoCores]) measure(rounds);
  if (wants("migrate")) for (const name of names.filter((one) => stubbed.includes(one))) migration(name, rounds);
  if (wants("growth")) for (const measure of [growth, growthWithContracts]) measure(rounds);
  if (wants("editing")) for (const name of names.filter((one) => editable.includes(one))) await editing(name, rounds);
  if (wants("heap")) await heap();
}

void main();
