// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import { type Consumer, type Options, build, consumer, report, watch } from "pixie-ts/wired";
import { type Ping, Pinger, Rejects, Throws } from "./ping.js";

const NAMES = ["pinger", "throws", "rejects"];

export function wire(_values?: Record<string, never>, options?: Options) {
  return build(NAMES, options, (built, app) => {
    const sendPing: Consumer = consumer(app, () => () => [{ calls: [[throws, "on"], [rejects, "on"]] }]);
    const firePing = (event: Ping): void => {
      if (app.busy || event == null) return sendPing(event);
      try {
        watch(app, throws.on(event), throws, "on", event);
      } catch (error) {
        report(app, error, throws, "on", event);
      }
      try {
        watch(app, rejects.on(event), rejects, "on", event);
      } catch (error) {
        report(app, error, rejects, "on", event);
      }
    };

    const pinger = (built[0] = new Pinger(firePing));
    const throws = (built[1] = new Throws());
    const rejects = (built[2] = new Rejects());

    return { pinger, throws, rejects };
  });
}
