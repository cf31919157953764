// The layers of docs/architecture.md. Imports of types count too.

const BOTTOM = "runtime/(descriptor|errors|doubts)\\.ts$";

/** The files that match `from` may import those of `allowed`, and no other file of this project. */
function layer(name, from, allowed) {
  return { name, severity: "error", from, to: { path: "^(runtime|transformer|cli)/", pathNot: allowed } };
}

function runtimeLayer(folder, ...below) {
  return layer(folder, { path: `^runtime/${folder}/` }, [`^runtime/(${[folder, ...below].join("|")})/`, BOTTOM]);
}

export default {
  forbidden: [
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
    { name: "unresolved", severity: "error", from: {}, to: { path: "^\\.", couldNotResolve: true } },
    layer("bottom", { path: BOTTOM }, [BOTTOM]),
    runtimeLayer("types"),
    runtimeLayer("config", "types"),
    runtimeLayer("lifecycle"),
    runtimeLayer("engine", "lifecycle"),
    runtimeLayer("plan", "types", "config", "lifecycle"),
    runtimeLayer("events", "types", "lifecycle"),
    runtimeLayer("container", "types", "config", "plan", "events", "lifecycle", "engine"),
    layer("wired", { path: "^runtime/wired/" }, [
      "^runtime/(wired|lifecycle|engine)/",
      "^runtime/(errors|events/(built-in|failure-chain))\\.ts$",
    ]),
    {
      name: "plain-wiring-has-no-engine",
      severity: "error",
      from: { path: "^runtime/wired/", pathNot: "/(index|singletons|answers|hearing)\\.ts$" },
      to: { path: "^runtime/engine/" },
    },
    layer("front", { path: "^runtime/[^/]+$" }, ["^runtime/(?!node/)"]),
    layer("node", { path: "^runtime/node/" }, ["^runtime/"]),
    // Conversion works on types as the runtime reads them, so that those belong to it.
    layer("transformer", { path: "^transformer/" }, [
      "^transformer/",
      "^runtime/(descriptor|config/conversion|config/quantities|types/type)\\.ts$",
    ]),
    {
      name: "commands-stand-alone",
      severity: "error",
      from: { path: "^cli/commands/([^/.]+)" },
      to: { path: "^cli/commands/", pathNot: "^cli/commands/$1[/.]" },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
