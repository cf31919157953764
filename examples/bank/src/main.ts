import { loadSystem } from "pixie-ts/node";
import { runDay } from "./day.ts";
import * as services from "./services.ts";

const system = await loadSystem(["bank.properties"], { classes: services, strict: true });
runDay(system.get(services.makeTeller));
await system.closeAsync();
