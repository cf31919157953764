import { runDay } from "./day.ts";
import { wire } from "./wiring.ts";

const app = await wire();
runDay(app.teller);
await app[Symbol.asyncDispose]();
