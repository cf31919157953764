// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import * as wired from "pixie-ts/wired";
import { Desk, type Guest, Visit } from "./desk.ts";
import { type Greeted, Guestbook } from "./guestbook.ts";
import { Phrases } from "./phrases.ts";
import { Signer } from "./signer.ts";

if (!(wired.FORMAT >= 2)) {
  throw Object.assign(
    new Error("This wiring has format 2, which the installed pixie-ts is too old for. Upgrade it."),
    { code: "UNSUPPORTED_FORMAT" },
  );
}

export interface Values {
  readonly "phrases.greetings"?: ConstructorParameters<typeof Phrases>[0] | undefined;
  readonly "phrases.fallback"?: string | undefined;
  readonly "signer.key": string;
  readonly "guestbook.capacity"?: number | undefined;
}

/** What a factory must not return unawares. */
const SIGNS = { observing: [[Guestbook, "note"]], scoped: [Visit] } as const;

export async function wire(values: Values, options?: wired.Options) {
  values = wired.readValues(
    values,
    {
      "phrases.greetings": "any",
      "phrases.fallback": "string",
      "signer.key": "string",
      "guestbook.capacity": "integer",
    },
    ["signer.key"],
  );
  return wired.buildLifetimesAsync(options, (slots, app) => {
    slots.signs = SIGNS;
    slots.borrowed = Object.values(values);
    const sendGreeted: wired.Consumer = wired.consumer(app, () => () => [{ calls: [[guestbook.value, "note"]] }]);
    const fireGreeted = (event: Greeted): void => {
      if (app.busy || event == null) return sendGreeted(event);
      try {
        wired.watch(app, guestbook.value.note(event), guestbook.value, "note", event);
      } catch (error) {
        wired.report(app, error, guestbook.value, "note", event);
      }
    };

    const visitRecipe: wired.Recipe = {
      returnsScope: true,
      needs: () => [phrases],
      make(call, guest: Guest) {
        wired.required(guest, "guest");
        const visit = call.keep("Visit", new Visit(guest, phrases.value, call.holding(fireGreeted)));
        wired.answer(call, () => [
          { type: Visit, gives: visit },
          { type: Phrases, name: "phrases", gives: phrases },
        ]);
        return visit;
      },
    };

    const phrases = slots.add("phrases", [], () => new Phrases(
      values["phrases.greetings"] ?? new Map([["en", "Hello"], ["fr", "Bonjour"]]),
      values["phrases.fallback"] ?? "Hi",
    ));
    const signer = slots.addAsync("signer", [], () => Signer.open(values["signer.key"]), { isProduct: true });
    const guestbook = slots.add("guestbook", [], () => new Guestbook(values["guestbook.capacity"] ?? 100));
    const deskOpen = wired.maker(slots, visitRecipe);
    const desk = slots.add("desk", [signer, deskOpen], () => new Desk(deskOpen.value, signer.value));

    return () => ({ phrases: phrases.value, signer: signer.value, guestbook: guestbook.value, desk: desk.value });
  });
}
