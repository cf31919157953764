import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { writeFiles } from "../support/scratch.js";
import { environment, home, npm, tarball } from "./support/installs.js";

const test = suite("the types of real libraries");

const LIBRARIES = {
  "@types/node": "20.19.43",
  "@types/pg": "8.23.1",
  "drizzle-orm": "0.45.4",
  fastify: "5.12.10",
  kysely: "0.28.21",
  pg: "8.23.1",
  pino: "10.4.0",
  postgres: "4.2.0",
  "ts-mixer": "6.0.4",
  zod: "4.6.7",
};

const PRELUDE = `
  import assert from "node:assert/strict";
  import { Component, Factory, Observes, Param, System } from "pixie-ts";
  import type * as marked from "pixie-ts/markers";
  const logger = { warn: (text: string) => assert.fail(text) };
`;

/**
 * `make` is added, returned by a factory and returned by a function, each with and without a stated type.
 * It is asked for by a parameter, by a member of an options object and by `get`.
 */
const injects = (imports, type, make) => `
  ${PRELUDE}
  ${imports}
  class User { constructor(@Component readonly it: ${type}) {} }
  const made = ${make};
  class Inferred { @Factory static open() { return made; } }
  class Annotated { @Factory static open(): ${type} { return made; } }
  const inferred = ({}: marked.Options<{}>) => made;
  function annotated(): marked.Factory<${type}> { return made; }
  const member = ({ it }: marked.Options<{ it: ${type} }>) => ({ it });
  const systems = [
    System.builder({ logger }).add(made).build(),
    System.builder({ logger }).add<${type}>(made).build(),
    System.builder({ logger }).definition(Annotated).build(),
    // What Fastify() returns is also a promise of itself, which makes this factory asynchronous.
    await System.builder({ logger }).definition(Inferred).buildAsync(),
    System.builder({ logger }).definition(annotated).build(),
    await System.builder({ logger }).definition(inferred).buildAsync(),
  ];
  for (const system of systems)
    assert.ok(system.get(User).it === made && system.get(member).it === made && system.get<${type}>() === made);
`;

const drizzle = `import { drizzle, type NodePgDatabase } from "drizzle-orm/node-postgres"; import pg from "pg";`;
const kysely = `import { Kysely, PostgresDialect, type Generated } from "kysely"; import pg from "pg";`;
const dialect = "{ dialect: new PostgresDialect({ pool: new pg.Pool() }) }";
const postgres = `import postgres, { type ISql, type ReservedSql, type Sql } from "postgres";`;

/** No program connects or listens. */
const PROGRAMS = {
  http: injects('import { createServer, type Server } from "node:http";', "Server", "createServer()"),
  fastify: injects('import Fastify, { type FastifyInstance } from "fastify";', "FastifyInstance", "Fastify()"),
  pg: injects('import pg, { type Pool } from "pg";', "Pool", "new pg.Pool()"),
  pino: injects('import { pino, type Logger } from "pino";', "Logger", "pino()"),
  "pino-base": injects('import { pino, type BaseLogger } from "pino";', "BaseLogger", "pino().child({})"),
  "drizzle-module": injects(
    `${drizzle} import * as schema from "./schema.js";`,
    "NodePgDatabase<typeof schema>",
    "drizzle(new pg.Pool(), { schema })",
  ),
  "drizzle-variable": injects(
    `${drizzle} import { users } from "./schema.js"; const schema = { users }; type Database = NodePgDatabase<typeof schema>;`,
    "Database",
    "drizzle(new pg.Pool(), { schema })",
  ),
  "drizzle-typeof": injects(drizzle, "typeof made", "drizzle(new pg.Pool())"),
  "drizzle-table": injects('import { users } from "./schema.js";', "typeof users", "users"),
  kysely: injects(
    `${kysely} interface Tables { users: { id: Generated<number> } }`,
    "Kysely<Tables>",
    `new Kysely<Tables>(${dialect})`,
  ),
  zod: injects(
    'import { z } from "zod"; const Config = z.object({ port: z.number() }); type Config = z.infer<typeof Config>;',
    "Config",
    "Config.parse({ port: 80 })",
  ),
  postgres: injects(postgres, "Sql", "postgres()"),
  "postgres-namespace": injects(postgres, "postgres.Sql", "postgres()"),
  "postgres-alias": injects(`${postgres} type Db = Sql;`, "Db", "postgres()"),
  "postgres-result": injects(
    `${postgres} const openDb = (max: marked.Param<number> = 1) => postgres({ max });`,
    "ReturnType<typeof openDb>",
    "openDb()",
  ),
  "postgres-types": `
    ${PRELUDE}
    ${postgres}
    type Db = Sql<{ bigint: bigint }>;
    const [plain, typed] = [postgres(), postgres({ types: { bigint: postgres.BigInt } })];
    const stated: Db = typed;
    const inferred = ({}: marked.Options<{}>) => stated;
    const alike = ({}: marked.Options<{}>) => typed;
    const annotated = (): marked.Factory<Db> => typed;
    class User { constructor(@Component readonly db: Db, @Component readonly sql: Sql) {} }
    const member = ({ db }: marked.Options<{ db: Db }>) => ({ db });
    const builder = () => System.builder({ logger }).add(plain);
    for (const each of [builder().add<Db>(typed), builder().definition(annotated), builder().definition(inferred)]) {
      const system = each.build();
      const { db, sql } = system.get(User);
      assert.ok(db === typed && sql === plain && system.get(member).db === typed);
    }
    // The library works out an argument of its own, which only has the shape of the one in the alias.
    const system = builder().definition(alike).build();
    assert.ok(system.get<ReturnType<typeof alike>>() === typed && system.find<Db>() === undefined);`,
  // A reservation is no `Sql`. What it shares with the pool is `ISql`.
  "postgres-scopes": `
    ${PRELUDE}
    ${postgres}
    type Queries = ISql;
    // A real reservation would connect.
    const [pool, reserved] = [postgres(), postgres() as unknown as ReservedSql];
    const openDb = ({}: marked.Options<{}>) => pool;
    const reserve = async (sql: marked.Component<Sql>): marked.Scoped<Promise<ReservedSql>> => reserved;
    interface Needs { sql: Sql; queries: postgres.ISql; aliased: Queries }
    const work = ({ sql, queries, aliased }: marked.Options<Needs>) =>
      [sql, queries, aliased].map((each) => (each === pool ? "pool" : each === reserved && "reserved")).join();
    const system = System.builder({ logger }).definition(openDb).definition(reserve).build();
    assert.equal(system.get(work), "pool,pool,pool");
    const job = ({ sql, queries, aliased }: marked.Options<Needs>): marked.Scoped<{ seen: string }> => ({ seen: work({ sql, queries, aliased }) });
    const scope = await system.get<marked.Maker<() => Promise<marked.Scope<ReturnType<typeof job>>>>>()();
    assert.equal(scope.value.seen, "pool,reserved,reserved");`,
  "zod-events": `
    ${PRELUDE}
    import { z } from "zod";
    const change = z.discriminatedUnion("kind", [z.object({ kind: z.literal("a") }), z.object({ kind: z.literal("b") })]);
    const paid = z.object({ cents: z.number() });
    class Log {
      heard: string[] = [];
      change(@Observes event: Change) { this.heard.push(event.kind); }
      paid(@Observes event: Paid) { this.heard.push("paid"); }
    }
    type Change = z.infer<typeof change>;
    type Paid = z.infer<typeof paid>;
    const system = new System({}, { logger });
    const log = system.get(Log);
    system.fireEvent(change.parse({ kind: "b" }));
    system.fireEvent(paid.parse({ cents: 1 }));
    assert.deepEqual(log.heard, ["b", "paid"]);`,
  "ts-mixer": `
    ${PRELUDE}
    import { Mixin, mix } from "ts-mixer";
    class Clock {}
    class Tick {}
    class Timed<T> { constructor(@Component readonly held: T) {} }
    class Counter { ticks = 0; on(@Observes tick: Tick) { this.ticks++; } }
    class First extends Mixin(Timed<Clock>, Counter) {}
    class Last extends Mixin(Counter, Timed<Clock>) {}
    @mix(Counter) class Decorated { constructor(@Component readonly held: Clock) {} }
    interface Decorated extends Counter {}
    const system = new System({}, { logger });
    const made = [system.get(First), system.get<Last>(), system.get(Decorated)];
    system.fireEvent(new Tick());
    assert.deepEqual(made.map(({ held, ticks }) => [held, ticks]), Array(3).fill([new Clock(), 1]));
    assert.throws(() => system.get(Mixin(Timed<Clock>, Counter)), { code: "COMPONENT_NOT_FOUND" });`,
  "two-schemas": `
    ${PRELUDE}
    ${drizzle}
    import * as schema from "./schema.js";
    const archive = { old: schema.users };
    const [first, second] = [drizzle(new pg.Pool(), { schema }), drizzle(new pg.Pool(), { schema: archive })];
    const system = System.builder({ logger }).add(first).add(second).build();
    assert.ok(system.get<NodePgDatabase<typeof archive>>() === second && system.get<NodePgDatabase<typeof schema>>() === first);`,
  "built-library": `
    ${PRELUDE}
    ${drizzle}
    import { Store, archive, schema } from "store";
    const [first, second] = [drizzle(new pg.Pool(), { schema }), drizzle(new pg.Pool(), { schema: archive })];
    const store = System.builder({ logger }).add(first).add(second).build().get(Store);
    assert.ok(store.current === first && store.old === second);`,
};

const SCHEMA = `import { pgTable, serial } from "drizzle-orm/pg-core"; export const users = pgTable("users", { id: serial() });`;

const tsconfig = {
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    strict: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "out",
  },
  include: ["src"],
};

/** A package whose descriptors are written from its source, and whose user sees its declarations. */
const STORE = {
  "package.json": { name: "store", type: "module", exports: "./out/index.js", peerDependencies: { "pixie-ts": "*" } },
  "tsconfig.json": { ...tsconfig, compilerOptions: { ...tsconfig.compilerOptions, declaration: true } },
  "src/schema.ts": SCHEMA,
  "src/index.ts": `
    import type { NodePgDatabase } from "drizzle-orm/node-postgres";
    import { Component } from "pixie-ts";
    import * as schema from "./schema.js";
    export * as schema from "./schema.js";
    export const archive = { old: schema.users };
    export class Store {
      constructor(@Component readonly old: NodePgDatabase<typeof archive>, @Component readonly current: NodePgDatabase<typeof schema>) {}
    }`,
};

function run(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env: environment, encoding: "utf8" });
  assert.is(status, 0, stdout + stderr);
}

for (const typescript of ["6.0.3", "7.1.2"]) {
  const folder = join(home, `real-types-${typescript}`);

  test(`the programs compile on TypeScript ${typescript}`, () => {
    for (const stale of ["node_modules/pixie-ts", "store", "src", "out"])
      rmSync(join(folder, stale), { recursive: true, force: true });
    const dependencies = { ...LIBRARIES, typescript, store: "file:store" };
    writeFiles(join(folder, "store"), STORE);
    writeFiles(folder, {
      "package.json": { name: "app", type: "module", dependencies },
      "tsconfig.json": tsconfig,
      "src/schema.ts": SCHEMA,
      ...Object.fromEntries(Object.entries(PROGRAMS).map(([name, source]) => [`src/${name}.ts`, source])),
    });
    npm(folder, "install", "--prefer-offline", "--legacy-peer-deps", tarball());
    for (const project of [join(folder, "store"), folder])
      run(project, join(folder, "node_modules/pixie-ts/dist/cli.js"), "build");
  });

  for (const name of Object.keys(PROGRAMS))
    test(`${name}, on TypeScript ${typescript}`, () => run(folder, `out/${name}.js`));
}

test.run();
