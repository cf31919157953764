import { runTrial } from "../harness/processes.js";
import { SERVICES, project } from "../programs/project.js";

const contenders = [
  { name: "no-plugin", role: "baseline", typescript: "typescript" },
  { name: "pixie-6", role: "ours", typescript: "typescript" },
  { name: "pixie-7", role: "ours", typescript: "typescript-7" },
];

export default {
  cases: ["esbuild"],
  contenders,
  metrics: [
    { key: "cold", title: "A bundler's cold build of 1,000 files", unit: "time" },
    { key: "edit", title: "Its rebuild after an edit to one component", unit: "time" },
  ],

  prepare(_bundler, contender) {
    const folder = project(`watch/${contender.name}`, contender);
    return () => runTrial("watch.js", [contender.role, String(SERVICES)], folder);
  },

  targets: (results) =>
    contenders
      .filter(({ role }) => role === "ours")
      .map(({ name }) => results.versus("Cold build", "cold", "esbuild", name, "no-plugin", 6)),
};
