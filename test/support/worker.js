// Runs the test files that `test/run.js` names, one after another, as uvu's own command would.

import { pathToFileURL } from "node:url";

globalThis.UVU_DEFER = true;
const { exec } = await import("uvu");

process.on("message", async (file) => {
  if (!file) return process.disconnect();
  // A test that waits for what can never come must end the process, and not hang it.
  process.channel.unref();
  globalThis.UVU_QUEUE = [[null]];
  await import(pathToFileURL(file).href);
  await exec();
  // The runner has counted the failures. A status is for a crash.
  process.exitCode = 0;
  // A promise that the last test left rejected is this file's fault.
  await new Promise(setImmediate);
  process.channel.ref();
  process.send("done");
});
