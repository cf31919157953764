// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import * as wired from "pixie-ts/wired";
import { makeDesk, makeVisit } from "./app.js";

if (!(wired.FORMAT >= 2)) {
  throw Object.assign(
    new Error("This wiring has format 2, which the installed pixie-ts is too old for. Upgrade it."),
    { code: "UNSUPPORTED_FORMAT" },
  );
}

export interface Values {
  readonly "visit.greeting"?: string | undefined;
}

export function wire(values: Values = {}, options?: wired.Options) {
  values = wired.readValues(values, { "visit.greeting": "string" });
  return wired.buildLifetimes(options, (slots) => {
    slots.borrowed = Object.values(values);

    const visitRecipe: wired.Recipe = {
      returnsScope: true,
      make(call, guest: string) {
        wired.required(guest, "guest");
        const visit = call.add(
          "visit",
          [],
          () => makeVisit(wired.members({ greeting: values["visit.greeting"] ?? "Hello", guest })),
          { isProduct: true },
        );
        wired.answer(call, () => [{ type: makeVisit, name: "visit", gives: visit }]);
        return visit;
      },
    };

    const deskVisit = wired.maker(slots, visitRecipe);
    const desk = slots.add(
      "desk",
      [deskVisit],
      () => makeDesk(wired.members({ visit: deskVisit.value })),
      { isProduct: true },
    );

    return () => ({ desk: desk.value });
  });
}
