// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import * as wired from "pixie-ts/wired";
import { Desk, Visit } from "./desk.ts";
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
  return wired.buildLifetimesAsync(options, (singletons, app) => {
    app.borrowed = Object.values(values);
    const sendGreeted: wired.Consumer = wired.consumer(app, () => () => [{ calls: [[guestbook.value, "note"]] }]);
    const fireGreeted = (event: Greeted): void => {
      if (app.busy || event == null) return sendGreeted(event);
      try {
        wired.watch(app, guestbook.value.note(event), guestbook.value, "note", event);
      } catch (error) {
        wired.report(app, error, guestbook.value, "note", event);
      }
    };

    const visitPlan: wired.MakerPlan = {
      returnsScope: true,
      args: ["guest"],
      requires: [0],
      needs: () => [phrases],
      reaches: () => [phrases],
      names: ["Visit"],
      build: (made, args, call) => {
        made[0] = new Visit(args[0], phrases.value, call.holding(fireGreeted));
      },
      disposes: (made) =>
        made[0][Symbol.dispose] ?? made[0][Symbol.asyncDispose],
      answers: () => [
        { type: Visit, made: [0] },
        { type: Phrases, otherwise: phrases },
        { type: Phrases, name: "phrases", otherwise: phrases },
      ],
    };

    const phrases = singletons.slot("phrases", [], () => new Phrases(
      values["phrases.greetings"] ?? new Map([["en", "Hello"], ["fr", "Bonjour"]]),
      values["phrases.fallback"] ?? "Hi",
    ));
    const signer = singletons.asyncSlot(
      "signer",
      [],
      () => Signer.open(values["signer.key"]),
      { product: { signs: SIGNS } },
    );
    const guestbook = singletons.slot("guestbook", [], () => new Guestbook(values["guestbook.capacity"] ?? 100));
    const desk = singletons.slot(
      "desk",
      [signer],
      (self) => new Desk(wired.maker(self, visitPlan), signer.value),
      { makers: [visitPlan] },
    );
    singletons.declared = [phrases, signer, guestbook, desk];

    return () => ({ phrases: phrases.value, signer: signer.value, guestbook: guestbook.value, desk: desk.value });
  });
}
