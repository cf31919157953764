// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import { type Consumer, type Options, buildSlots, consumer, readValues, report, watch } from "pixie-ts/wired";
import { Desk } from "./desk.ts";
import { type Greeted, Guestbook } from "./guestbook.ts";
import { Phrases } from "./phrases.ts";
import { Signer } from "./signer.ts";

export interface Values {
  readonly "phrases.greetings"?: ConstructorParameters<typeof Phrases>[0] | undefined;
  readonly "phrases.fallback"?: string | undefined;
  readonly "signer.key": string;
  readonly "guestbook.capacity"?: number | undefined;
}

/** What a factory must not return unawares. */
const SIGNS = { observing: [[Guestbook, "note"]] } as const;

export async function wire(values: Values, options?: Options) {
  values = readValues(
    values,
    {
      "phrases.greetings": "any",
      "phrases.fallback": "string",
      "signer.key": "string",
      "guestbook.capacity": "integer",
    },
    ["signer.key"],
  );
  return buildSlots(options, (slots, app) => {
    app.borrowed = Object.values(values);
    const sendGreeted: Consumer = consumer(app, () => () => [{ calls: [[guestbook.value, "note"]] }]);
    const fireGreeted = (event: Greeted): void => {
      if (app.busy || event == null) return sendGreeted(event);
      try {
        watch(app, guestbook.value.note(event), guestbook.value, "note", event);
      } catch (error) {
        report(app, error, guestbook.value, "note", event);
      }
    };

    const phrases = slots.add("phrases", [], () => new Phrases(
      values["phrases.greetings"] ?? new Map([["en", "Hello"], ["fr", "Bonjour"]]),
      values["phrases.fallback"] ?? "Hi",
    ));
    const signer = slots.addAsync("signer", [], () => Signer.open(values["signer.key"]), { signs: SIGNS });
    const guestbook = slots.add("guestbook", [], () => new Guestbook(values["guestbook.capacity"] ?? 100));
    const desk = slots.add("desk", [phrases, signer], () => new Desk(phrases.value, signer.value, fireGreeted));

    return () => ({ phrases: phrases.value, signer: signer.value, guestbook: guestbook.value, desk: desk.value });
  });
}
