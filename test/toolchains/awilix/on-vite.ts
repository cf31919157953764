import { play } from "./scenario.js";
import { start } from "./system.js";

await play(() => start(import.meta.glob("./services/{shared,request}/*.ts", { eager: true })));
