import { wire } from "./wiring.ts";

/** Starts the app, welcomes two guests, closes it, and says what happened. */
export async function runDay(key: string): Promise<string> {
  const app = await wire({ "signer.key": key });
  const lines: string[] = [];
  try {
    lines.push(await app.desk.welcome({ name: "Ada", language: "en" }));
    lines.push(await app.desk.welcome({ name: "Blaise", language: "fr" }));
  } finally {
    await app[Symbol.asyncDispose]();
  }
  const { names, isOpen } = app.guestbook;
  return [...lines, `The guestbook has ${names.join(" and ")}, and is ${isOpen ? "open" : "closed"}.`].join("\n");
}
