import { loadSystem } from "pixie-ts/node";
import * as classes from "./classes.js";

// Files named on the command line override shop.properties.
const sources = [new URL("../shop.properties", import.meta.url), ...process.argv.slice(2)];

// At the end of this module the System closes: first the server, then the store.
await using system = await loadSystem(sources, { classes, placeholders: true, strict: true });
const url = `${system.get(classes.WebServer).url}/orders`;
const headers = { customer: "customer@example.com", "content-type": "application/json" };

const placed = await fetch(url, { method: "POST", headers, body: JSON.stringify(["tea", "teapot"]) });
console.log(`POST /orders: ${placed.status} ${await placed.text()}`);

const listed = await fetch(url, { headers });
console.log(`GET /orders: ${listed.status} ${await listed.text()}`);

// In a real shop, another process would publish these rows and delete them.
const outbox = await system.get(classes.Store).database.query("select * from outbox");
console.log(`outbox: ${JSON.stringify(outbox.rows)}`);
