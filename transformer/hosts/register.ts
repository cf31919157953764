import Module from "node:module";
import { hookRequire } from "./node/require-hooks.js";
import { hookInThread, type RegisterHooks } from "./node/thread-hooks.js";

// `node --import pixie-ts/register app.ts`

const REGISTERED = Symbol.for("pixie-ts.register");

if (!(REGISTERED in globalThis)) {
  Object.defineProperty(globalThis, REGISTERED, { value: true });
  process.setSourceMapsEnabled(true);
  const { registerHooks } = Module as { registerHooks?: RegisterHooks };
  if (registerHooks) hookInThread(registerHooks);
  else {
    // The build puts `node/hooks.ts` beside this entry point.
    Module.register("./register-hooks.js", import.meta.url);
    hookRequire();
  }
}
