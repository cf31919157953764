import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";

// `node --watch` restarts a program when a file that it has loaded changes. A file that holds only types is never
// loaded, so the program must name it, by the message with which Node names the others.

export const isWatched: boolean = !!process.env.WATCH_REPORT_DEPENDENCIES;

export function reportToWatcher(fileNames: readonly string[]): void {
  if (process.connected) process.send?.({ "watch:require": fileNames });
}

/** A port to which another thread, which cannot reach the watcher, may post lists of files. */
export function portToWatcher(): MessagePort {
  const { port1: here, port2: there } = new MessageChannel();
  here.on("message", reportToWatcher).unref();
  // A program may end, or fail to load, before it has taken its messages.
  process.on("exit", () => {
    for (let next = receiveMessageOnPort(here); next; next = receiveMessageOnPort(here))
      reportToWatcher(next.message as string[]);
  });
  return there;
}
