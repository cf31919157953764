// Compiles the shop with tspc and runs it. Arguments go to src/main.ts.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";

const shop = import.meta.dirname;
const checkout = join(shop, "..", "..");

// A project of your own would install pixie-ts. This one uses the checkout around it.
const link = join(shop, "node_modules", "pixie-ts");
mkdirSync(join(shop, "node_modules"), { recursive: true });
rmSync(link, { force: true });
symlinkSync(checkout, link, "junction");

const tspc = join(checkout, "node_modules/ts-patch/bin/tspc.js");
const { status } = spawnSync(process.execPath, [tspc], { cwd: shop, stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

await import("./out/main.js");
