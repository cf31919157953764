import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./scratch.js";

/** Their code needs PostgreSQL, so `toolchains/postgres.test.js` runs it in place of `docs.test.js`. */
export const DATABASE_PAGES = ["docs/recipes.md", "docs/postgres.md", "docs/query-builders.md"];

/** The fenced blocks of a page of the manual. */
export function blocksOf(page) {
  const blocks = readFileSync(join(root, page), "utf8").matchAll(/^```(\S+)(?: title="(.+)")?\n([^]*?)^```$/gm);
  return [...blocks].map(([, language, title, text]) => ({ language, title, text }));
}
