import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadSystem } from "pixie-ts/node";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { writeFiles } from "../support/scratch.js";

const sources = {
  "src/app.ts": `
    export interface Processor { readonly id: string }
    export class Stripe implements Processor {
      readonly id = "stripe";
      constructor(@Param readonly apiKey: string, @Param @Default("3") readonly retries: Int) {}
    }
    export class Fake implements Processor { readonly id = "fake"; }
    export class Pool { constructor(@Param readonly maxSize: number = 4) {} }
    export class Sale { constructor(readonly cents: number) {} }
    export class BigSale extends Sale {}
    export class Cart {
      constructor(@Name readonly name: string, @Component readonly processor: Processor,
                  @Component readonly pool: Pool, @Event readonly sold: Consumer<Sale>) {}
    }
    export class Ledger {
      note(@Observes _sale: BigSale) {}
      audit(@Observes _sale: AfterEvent<Sale>) {}
    }
    export class Values {
      constructor(@Param readonly text?: string, @Param readonly count?: number, @Param readonly big?: bigint,
                  @Param readonly on?: boolean, @Param readonly tags?: string[],
                  @Param readonly limits?: Map<string, number>, @Component readonly processors?: Processor[]) {}
    }
    export class Pin { constructor(text: string) { throw new Error("bad pin " + text, { cause: text }); } }
    export class Vault {
      constructor(@Param readonly password?: number, @Param readonly token?: Pin, @Param readonly dsn?: Pin,
                  @Param readonly url?: string, @Param @Default("fallback-secret") readonly secret?: string) {}
    }
    export class Twins { constructor(@Param("apiKey") readonly a?: string, @Param("api.key") readonly b?: string) {} }
    export default Fake;`,
  "src/lifecycle.ts": `
    export class Step {
      constructor(@Name readonly name: string, @Component readonly after: Step[], @Param readonly does: string = "",
                  @Param readonly password: string = "") {
        console.log("open " + name);
        if (does === "refuse") throw new Error("login with " + password + " refused", { cause: new Error(password) });
        // The timer is never cleared: the command has to end in spite of it.
        if (does === "serve") setInterval(() => {}, 1000);
        if (does === "work") setTimeout(() => console.log("worked"), 20);
      }
      start(@Observes _load: PixieLoad) { if (this.does === "fail") throw new Error("cannot start"); }
      hear(@Observes _close: PixieClose) { if (this.does === "blab") throw new Error("lost " + this.password); }
      async [Symbol.asyncDispose]() {
        console.log("close " + this.name);
        if (this.does === "hang") await new Promise(() => {});
        if (this.does === "linger") await new Promise((resolve) => process.stdin.once("end", resolve).resume());
        if (this.does === "spin") {
          while (process.listenerCount("SIGTERM")) await new Promise((resolve) => setTimeout(resolve, 20));
          for (;;);
        }
        if (this.does === "toil") for (const end = Date.now() + 700; Date.now() < end; );
        if (this.does === "break") throw new Error("cannot close");
      }
    }
    export class Rescuer { hear(@Observes _failed: ObserverFailed) { console.log("rescued"); } }
    export class Slow {
      @Factory static async open(@Param forever: boolean = false): Promise<Slow> {
        console.log("opening");
        await new Promise((resolve) => forever || process.stdin.once("end", resolve).resume());
        return new Slow();
      }
      hear(@Observes _load: PixieLoad) { console.log("loaded"); }
      [Symbol.dispose]() { console.log("close slow"); }
    }`,
  "src/db.ts": `
    export enum Tier { Free = "free", Gold = "gold" }
    export class Db {
      constructor(@Param readonly url?: string, @Param readonly user?: string, @Param readonly password?: string,
                  @Param readonly dataDir?: string, @Param readonly note?: string, @Param readonly hosts?: string[],
                  @Param readonly limits?: Record<string, string>, @Param readonly endpoint?: URL,
                  @Param readonly pattern?: RegExp, @Param readonly size?: Int, @Param readonly sizes?: Int[],
                  @Param readonly quotas?: Map<Tier, Int>, @Param @Default("free") readonly tier?: Tier,
                  @Param @Default("5") readonly pool?: Int, @Param readonly tls?: boolean,
                  @Param @Default("pin-default") readonly pin?: Secret) {}
    }
    export class Cache { constructor(@Param readonly ttl: Int) {} }
    export class Api { constructor(@Component readonly db: Db, @Component readonly cache?: Cache) {} }
    export class Echo {
      constructor(@Param pin: Secret, @Param how: string) {
        if (how === "parse") JSON.parse(pin);
        throw new Error([pin, encodeURIComponent(pin), new URLSearchParams({ pin })].join(" "));
      }
    }`,
  "src/money.ts": `
    export interface Money { cents: number }
    export class Till { constructor(@Param float: Money) { console.log(float.cents); } }
    export const converters = [converter<Money>((text) => ({ cents: Number(text.slice(1)) * 100 }))];`,
  "src/starting.ts": `
    export const disposed: string[] = [];
    export class Starter {
      async start(@Observes event: PixieLoad) { throw new Error("no start"); }
      [Symbol.dispose]() { disposed.push("starter"); }
    }
    export class Warmer {
      loads: string[][] = [];
      async warm(@Observes { properties }: PixieLoad) { this.loads.push([...properties.keys()]); }
    }
    interface Tracer { trace(): void }
    export class Traced { constructor(@Component readonly tracer?: Tracer) {} }
    export class Client { constructor(@Param readonly host: string) {} }`,
  "src/legacy.cts": `
    export class Old { constructor(@Param readonly port: number, @Component readonly system: System) {} }
    export default class Older {}`,
};

const { folder, diagnostics } = compile(
  Object.fromEntries(Object.entries(sources).map(([name, source]) => [name, withImports(source)])),
);
assert.equal(diagnostics, []);

export const classes = await import(pathToFileURL(join(folder, "out/app.js")).href);

export const dbClasses = await import(pathToFileURL(join(folder, "out/db.js")).href);
export const starting = await import(pathToFileURL(join(folder, "out/starting.js")).href);

/** A new folder with the files in it. The compiled application is at `../out`. */
export function deployment(files = {}) {
  const place = mkdtempSync(join(folder, "deployment-"));
  writeFiles(place, files);
  return place;
}

/** Loads the files, or `sources`, from within their folder. It gives the `system` or the `error`, and the `warnings`. */
export async function load(files, { sources = Object.keys(files), env = {}, at = deployment(files), ...options } = {}) {
  const warnings = [];
  const before = process.cwd();
  process.chdir(at);
  Object.assign(process.env, env);
  try {
    const logger = { warn: (message) => warnings.push(message), error: assert.unreachable };
    return { system: await loadSystem(sources, { classes, logger, ...options }), warnings };
  } catch (error) {
    return { error, warnings };
  } finally {
    process.chdir(before);
    for (const name of Object.keys(env)) delete process.env[name];
  }
}

/** The System of a load that has neither an error nor a warning. */
export async function loaded(files, options) {
  const { system, error, warnings } = await load(files, options);
  if (error) throw error;
  assert.equal(warnings, []);
  return system;
}

/** Asserts that a load fails with just these issues, each as `[origin, code, pattern of the message]`. */
export async function refused(files, expected, options) {
  const { error } = await load(files, options);
  assert.is(error?.code, "CONSTRUCTION_FAILED", error?.stack);
  assert.equal(
    error.issues.map(({ origin, code }) => [origin, code]),
    expected.map(([origin, code]) => [origin, code]),
  );
  expected.forEach(([, , pattern], index) => assert.match(error.issues[index].message, pattern));
  return error;
}

/** Asserts that a load succeeds with just these warnings, and returns the System. */
export async function warned(files, patterns, options) {
  const { system, error, warnings } = await load(files, options);
  if (error) throw error;
  assert.is(warnings.length, patterns.length, warnings.join("\n"));
  patterns.forEach((pattern, index) => assert.match(warnings[index], pattern));
  return system;
}
