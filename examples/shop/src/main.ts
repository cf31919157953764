import { readFile } from "node:fs/promises";
import { System } from "pixie-ts";
import * as classes from "./classes.js";
import { WebServer } from "./server.js";

const file = process.argv[2] ?? new URL("../shop.properties", import.meta.url);

// At the end of this module the System closes: first the server, then the store.
await using system = await System.create(await readFile(file, "utf8"), { classes });
const { url } = system.get(WebServer);

const basket = { customer: "customer@example.com", items: ["tea", "teapot"] };
const order = await fetch(`${url}/orders`, { method: "POST", body: JSON.stringify(basket) });
console.log(`POST /orders: ${order.status} ${await order.text()}`);

const audit = await fetch(`${url}/audit`);
console.log(`GET /audit: ${audit.status} ${await audit.text()}`);
