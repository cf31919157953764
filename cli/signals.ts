import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** npm and npx pass on a signal that the terminal has already sent to the whole group, so that it comes twice. */
const REPEAT_MS = 500;

function end(signal: NodeJS.Signals): never {
  process.exit(128 + constants.signals[signal]);
}

/** The kernel drops a signal to process 1 that nothing listens for. This ends it as any other process would end. */
export function endOnSignalsAsInit(): void {
  if (process.pid === 1) for (const signal of SIGNALS) process.on(signal, end);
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
      // The immediate comes after a repeat that had to wait while the thread was busy.
      if (!hasCome) setTimeout(() => setImmediate(release), REPEAT_MS).unref();
      hasCome = true;
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal).off(signal, end);
  });
}
