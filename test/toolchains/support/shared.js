import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { emptyFolder } from "../../support/scratch.js";

const PATIENCE_MS = 15 * 60_000;

/** A folder that lasts as long as the run, and is the same for all its workers. */
export const runFolder = process.env.PIXIE_TEST_RUN ?? emptyFolder();

function isFirstToMake(folder) {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
    return false;
  }
}

function outcomeOf(make) {
  try {
    return { value: make() };
  } catch (error) {
    return { failure: error.stack };
  }
}

/** The first worker to ask for a name calls `make`. The others wait, and all get its result, as JSON, or its error. */
export function oncePerRun(name, make) {
  const claim = join(runFolder, `${name}.once`);
  const result = join(claim, "result.json");
  if (isFirstToMake(claim)) {
    writeFileSync(`${result}.part`, JSON.stringify(outcomeOf(make)));
    renameSync(`${result}.part`, result);
  }
  for (const deadline = Date.now() + PATIENCE_MS; !existsSync(result);) {
    if (Date.now() > deadline) throw new Error(`Another worker began to make ${name}, and has not finished.`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  }
  const { value, failure } = JSON.parse(readFileSync(result, "utf8"));
  if (failure) throw new Error(`${name} could not be made: ${failure}`);
  return value;
}
