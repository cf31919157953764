import Module from "node:module";
import { onInputs } from "./node/modules.js";
import { hookRequire } from "./node/require-hooks.js";
import { hookInThread, type RegisterHooks } from "./node/thread-hooks.js";
import { isWatched, portToWatcher, reportToWatcher } from "./node/watching.js";

// `node --import pixie-ts/register app.ts`

const REGISTERED = Symbol.for("pixie-ts.register");

if (!(REGISTERED in globalThis)) {
  Object.defineProperty(globalThis, REGISTERED, { value: true });
  process.setSourceMapsEnabled(true);
  if (isWatched) onInputs(reportToWatcher);
  const { registerHooks } = Module as { registerHooks?: RegisterHooks };
  if (registerHooks) hookInThread(registerHooks);
  else {
    const toWatcher = isWatched ? portToWatcher() : undefined;
    // The build puts `node/hooks.ts` beside this entry point.
    Module.register("./register-hooks.js", import.meta.url, {
      data: toWatcher,
      transferList: toWatcher && [toWatcher],
    });
    hookRequire();
  }
}
