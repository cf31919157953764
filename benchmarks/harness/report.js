import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { join } from "node:path";
import { runNode } from "./processes.js";
import { benchmarks, readManifest, root } from "./workspace.js";

const rounded = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

const units = {
  time(nanoseconds) {
    const step = Math.min(3, Math.max(0, Math.floor(Math.log10(nanoseconds) / 3)));
    return `${rounded(nanoseconds / 1000 ** step)} ${["ns", "µs", "ms", "s"][step]}`;
  },
  bytes: (bytes) => `${Math.round(bytes).toLocaleString("en-US")} B`,
  megabytes: (bytes) => `${rounded(bytes / 1e6)} MB`,
  ratio: (ratio) => `${rounded(ratio)}x`,
};

function table(header, rows) {
  const lines = [header, header.map((_, index) => (index ? "---:" : "---")), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

export function describeSetting(rounds) {
  const version = (name) => readManifest(join(root, "node_modules", name)).version;
  const peers = Object.entries(readManifest(benchmarks).dependencies).filter(([name]) => name !== "node");
  return [
    "# Benchmarks\n",
    `- Medians over ${rounds} ${rounds === 1 ? "process" : "processes"}, on Node.js ${runNode(["--version"])}.`,
    `- ${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
      `${type()} ${process.arch}; load average ${loadavg()[0].toFixed(1)} at the start.`,
    `- pixie-ts ${readManifest(root).version}, TypeScript ${version("typescript")} and ${version("typescript-7")}, ` +
      `ts-patch ${version("ts-patch")}, esbuild ${version("esbuild")}.`,
    `- ${peers.map((peer) => peer.join(" ")).join(", ")}.\n`,
  ].join("\n");
}

function describeMetric(results, { key, title, unit, against }) {
  const cell = (column, contender) => {
    const { failure } = results.trial(column, contender);
    if (failure) return failure.includes("Maximum call stack") ? "overflows the stack" : "fails";
    const figure = results.figure(key, column, contender);
    const ratio = figure / results.figure(key, column, against);
    return units[unit](figure) + (contender !== against && Number.isFinite(ratio) ? ` (${units.ratio(ratio)})` : "");
  };
  const rows = results.contenders.map(({ name }) => [name, ...results.cases.map((column) => cell(column, name))]);
  return `## ${title}\n\n${table(["", ...results.cases], rows)}`;
}

export function describeSuite(results) {
  return results.suite.metrics.map((metric) => describeMetric(results, metric)).join("\n");
}

export function describeTargets(allResults) {
  const rows = allResults
    .flatMap((results) => results.suite.targets(results))
    .filter(({ value }) => !Number.isNaN(value))
    .map(({ title, value, limit, unit = "ratio" }) => [
      title,
      units[unit](value),
      ...(limit === undefined ? ["", ""] : [units[unit](limit), value <= limit ? "met" : "**missed**"]),
    ]);
  return rows.length ? `## Targets\n\n${table(["", "Measured", "At most", ""], rows)}` : "";
}
