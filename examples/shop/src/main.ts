import { loadSystem } from "pixie-ts/node";
import * as classes from "./classes.js";
import { WebServer } from "./server.js";

// Files named on the command line override shop.properties.
const sources = [new URL("../shop.properties", import.meta.url), ...process.argv.slice(2)];

// At the end of this module the System closes: first the server, then the store.
await using system = await loadSystem(sources, { classes, placeholders: true, strict: true });
const { url } = system.get(WebServer);

const basket = { customer: "customer@example.com", items: ["tea", "teapot"] };
const order = await fetch(`${url}/orders`, { method: "POST", body: JSON.stringify(basket) });
console.log(`POST /orders: ${order.status} ${await order.text()}`);

const audit = await fetch(`${url}/audit`);
console.log(`GET /audit: ${audit.status} ${await audit.text()}`);
