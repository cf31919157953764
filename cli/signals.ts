import { constants } from "node:os";
import { Worker } from "node:worker_threads";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** npm and npx pass on a signal that the terminal has already sent to the whole group, so that it comes twice. */
const REPEAT_MS = 500;

const RELEASE = "pixie-ts.releaseSignals";

/** Calls the function at `process[Symbol.for(RELEASE)]` on the main thread, even in the middle of a loop there. */
const WATCHDOG = `
  setTimeout(() => {
    const session = new (require("node:inspector").Session)();
    session.connectToMainThread();
    const stay = setInterval(() => {}, 1000);
    session.post("Runtime.evaluate", { expression: 'process[Symbol.for("${RELEASE}")]()' }, () => {
      session.disconnect();
      clearInterval(stay);
    });
  }, ${REPEAT_MS});`;

function end(signal: NodeJS.Signals): never {
  process.exit(128 + constants.signals[signal]);
}

/** The kernel drops a signal to process 1 that nothing listens for. This ends it as any other process would end. */
export function endOnSignalsAsInit(): void {
  if (process.pid === 1) for (const signal of SIGNALS) process.on(signal, end);
}

/** Calls `release` once the time for a repeat has passed. No timer fires while a disposal blocks the thread. */
function afterRepeats(release: () => void): void {
  let isReleased = false;
  const releaseOnce = (): void => {
    if (!isReleased) release();
    isReleased = true;
  };
  Reflect.set(process, Symbol.for(RELEASE), releaseOnce);
  let watchdog: Worker | undefined;
  try {
    watchdog = new Worker(WATCHDOG, { eval: true, execArgv: [], env: {} }).on("error", () => {});
    watchdog.unref();
  } catch {
    // Where threads or the inspector are not allowed, the timer has to do.
  }
  setTimeout(() => {
    // After the signals that came while the thread was busy.
    setImmediate(releaseOnce);
    void watchdog?.terminate();
  }, REPEAT_MS).unref();
}

/** Resolves at the first SIGINT or SIGTERM. Another, half a second or more after it, ends the process at once. */
export function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    let hasCome = false;
    const release = (): void => {
      for (const signal of SIGNALS) {
        // The default action works even while a disposal blocks the thread, which no listener does. But the kernel
        // has none for process 1, and Node has none while the application listens too.
        if (process.pid === 1 || process.listenerCount(signal) > 1) process.on(signal, end);
        process.off(signal, onSignal);
      }
    };
    const onSignal = (): void => {
      if (!hasCome) afterRepeats(release);
      hasCome = true;
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal).off(signal, end);
  });
}
