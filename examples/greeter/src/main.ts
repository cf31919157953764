import { runDay } from "./day.ts";

// For Node, Bun, Deno and a page. A real key would come from the environment.
console.log(await runDay("only an example"));
