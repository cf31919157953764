// Gives the worker three jobs and closes at once. The outbox refuses the second.

import { loadSystem } from "pixie-ts/node";
import * as app from "./app.js";
import { Worker } from "./worker.js";

await using system = await loadSystem(["app.properties", "worker.properties"], {
  classes: { ...app, Worker },
  placeholders: true,
  strict: true,
});
for (const text of ["first", "unpublishable", "last"])
  system.get(Worker).push({ id: `job-${text}`, user: { id: "ann" }, text });
