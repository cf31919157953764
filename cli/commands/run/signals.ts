import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Resolves at the first SIGINT or SIGTERM. A second one ends the process at once. */
export function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onFirst = (): void => {
      for (const signal of SIGNALS) {
        // The default action works even while a disposal blocks the thread, which no listener does. But the kernel
        // has none for process 1, and Node has none while the application listens too.
        if (process.pid === 1 || process.listenerCount(signal) > 1) {
          process.on(signal, () => process.exit(128 + constants.signals[signal]));
        }
        process.off(signal, onFirst);
      }
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onFirst);
  });
}
