import { readdirSync } from "node:fs";
import { play } from "./scenario.js";
import { start } from "./system.js";

const paths = ["shared", "request"].flatMap((folder) =>
  readdirSync(new URL(`services/${folder}`, import.meta.url)).map((file) => `./services/${folder}/${file}`),
);
const modules = await Promise.all(paths.map((path) => import(path)));

await play(() => start(modules));
