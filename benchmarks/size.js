import { realpathSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The bytes that a module and all that it imports add to a browser bundle. It measures the built package. */
export function measureSize(source = 'export { System } from "pixie-ts";', resolveDir = `${import.meta.dirname}/..`) {
  const { outputFiles } = buildSync({
    stdin: { contents: source, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    write: false,
    logLevel: "error",
  });
  const { contents } = outputFiles[0];
  return { minified: contents.length, gzipped: gzipSync(contents, { level: 9 }).length };
}

if (process.argv[1] && realpathSync(process.argv[1]) === import.meta.filename) {
  const { minified, gzipped } = measureSize();
  console.log(`import { System }: ${minified} bytes minified, ${gzipped} bytes gzipped`);
}
