import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { configureProcesses } from "./harness/processes.js";
import { describeSetting, describeSuite, describeTargets } from "./harness/report.js";
import { runSuite } from "./harness/rounds.js";
import { out, pinnedNode, prepareWorkspace } from "./harness/workspace.js";

const SUITES = ["boot", "get", "scopes", "events", "scale", "size", "build", "watch"];

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

const list = (text) => text.split(",");
const command = new Command("npm run bench --")
  .argument("[suites...]", `any of ${SUITES.join(", ")} (default: all)`)
  .option("--contenders <names>", "only these, separated by commas", list)
  .option("--cases <names>", "only these columns, separated by commas", list)
  .option("--rounds <count>", "processes for each figure", count, 7)
  .option("--node <path>", "the Node.js to measure on (default: the one in benchmarks/package.json)")
  .option("--profile", "write a CPU profile of each process to benchmarks/out/profiles")
  .parse();
const options = command.opts();

function checkNames(kind, given, known) {
  const unknown = given?.find((name) => !known.includes(name));
  if (unknown) command.error(`There is no ${kind} "${unknown}". Choose from: ${[...new Set(known)].join(", ")}.`);
}

checkNames("suite", command.args, SUITES);
prepareWorkspace();
configureProcesses({ node: options.node ?? pinnedNode(), profile: options.profile });

// The suites import the peers and the built package, which are only now sure to be there.
const suites = [];
for (const name of command.args.length ? command.args : SUITES) {
  suites.push({ name, ...(await import(`./suites/${name}.js`)).default });
}
checkNames(
  "case",
  options.cases,
  suites.flatMap(({ cases }) => cases),
);
checkNames(
  "contender",
  options.contenders,
  suites.flatMap(({ contenders }) => contenders.map(({ name }) => name)),
);

console.log(describeSetting(options.rounds));
const results = [];
for (const suite of suites) {
  const result = runSuite(suite, options);
  if (!result.trials.length) continue;
  results.push(result);
  console.log(describeSuite(result));
}
console.log(describeTargets(results));

const samples = Object.fromEntries(results.map(({ suite, trials }) => [suite.name, trials]));
writeFileSync(join(out, "samples.json"), JSON.stringify(samples, null, 2));
if (results.some(({ trials }) => trials.some(({ role, failure }) => failure && role !== "peer"))) process.exitCode = 1;
