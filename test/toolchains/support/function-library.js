/** What an entry point exports of `FUNCTIONS`. In CommonJS, Node would not see an `export { default as … } from`. */
export const FUNCTION_EXPORTS = `
    export * from "./functions.js";
    import named from "./defaults/named.js";
    import unnamed from "./defaults/unnamed.js";
    import arrow from "./defaults/arrow.js";
    import held from "./defaults/held.js";
    import root from "./defaults/root.js";
    export { named, unnamed, arrow, held, root as default };`;

const PARAM = 'import type { Param } from "pixie-ts/markers";';

/** Each way to write a producer. Every product says in `trail` where it came from. */
export const FUNCTIONS = {
  "src/defaults/named.ts": `${PARAM} export default function makeNamed(trail: Param<string> = "named") { return { trail }; }`,
  "src/defaults/unnamed.ts": `${PARAM} export default function (trail: Param<string> = "unnamed") { return { trail }; }`,
  "src/defaults/arrow.ts": `${PARAM} export default (trail: Param<string> = "arrow") => ({ trail });`,
  "src/defaults/held.ts": `${PARAM} const makeHeld = (trail: Param<string> = "held") => ({ trail }); export default makeHeld;`,
  "src/defaults/root.ts": `${PARAM} export default (trail: Param<string> = "root") => ({ trail });`,
  "src/functions.ts": `
    import type { Component, Factory, Name, Options, Param, Scoped } from "pixie-ts/markers";
    import type arrow from "./defaults/arrow.js";
    export interface Db { trail: string }
    export interface Needs { users: Users; timer: ReturnType<typeof arrow>; prefix: string }
    export type Users = ReturnType<typeof makeUsers>;
    export function declared(trail: Param<string> = "declared") { return { trail }; }
    export const makeUsers = (trail: Param<string> = "users") => ({ trail });
    export const required = (trail: Param<string>) => ({ trail });
    export const optional = (trail?: Param<string>) => ({ trail: trail ?? "optional" });
    export const ownName = (trail: Name) => ({ trail });
    export const expression = function (users: Component<Users>) { return { trail: "expression " + users.trail }; };
    export const written = (): Factory<{ trail: string }> => ({ trail: "written" });
    export const makeOrders = ({ users, timer, prefix = "orders" }: Options<Needs>) => ({ trail: [prefix, users.trail, timer.trail].join(" ") });
    export const connect = async (trail: Param<string> = "connect") => ({ trail });
    export const openDb = async (): Factory<Promise<Db>> => ({ trail: "db" });
    export const begin = (db: Component<Db>): Scoped<{ trail: string }> => ({ trail: "begin " + db.trail });`,
};

/** The part of an app that uses them. It exports `trails`. */
export const FUNCTION_USERS = {
  "src/cradle.ts": `
    import type * as lib from "lib";
    declare global {
      interface Cradle { orders: ReturnType<typeof lib.makeOrders>; users: lib.Users; unnamed: ReturnType<typeof lib.unnamed> }
    }`,
  "src/desk.ts": `
    import type { Options } from "pixie-ts/markers";
    export const desk = ({ orders, users, unnamed }: Options<Cradle>) => [orders.trail, users.trail, unnamed.trail];`,
  "src/trails.ts": `
    import { System, type Maker } from "pixie-ts";
    import type { Component, Factory } from "pixie-ts/markers";
    import * as lib from "lib";
    import { desk } from "./desk.js";
    type Mine = ReturnType<typeof lib.makeUsers>;
    type Of<F extends (...args: never[]) => unknown> = Component<Awaited<ReturnType<F>>>;
    const every = (
      a: Of<typeof lib.declared>, b: Of<typeof lib.required>, c: Of<typeof lib.optional>, d: Of<typeof lib.ownName>,
      e: Of<typeof lib.expression>, f: Of<typeof lib.written>, g: Of<typeof lib.connect>, h: Of<typeof lib.named>,
      i: Of<typeof lib.unnamed>, j: Of<typeof lib.arrow>, k: Of<typeof lib.held>, l: Of<typeof lib.default>,
    ) => [a, b, c, d, e, f, g, h, i, j, k, l].map(({ trail }) => trail).join();
    const spellings = (
      bare: Component<ReturnType<typeof lib.makeUsers>>, theirs: Component<lib.Users>, mine: Component<Mine>, orders: Of<typeof lib.makeOrders>,
    ) => [bare, theirs, mine, orders].map(({ trail }) => trail).join();
    const wrap = (inner: Component<ReturnType<typeof lib.makeUsers>>): Factory<ReturnType<typeof lib.makeUsers>> => ({ trail: "wrapped " + inner.trail });
    const builder = () => System.builder({ strict: true });
    const declaring = () => builder().definition(lib.makeUsers).param("trail", "declared");
    const fake = { trail: "fake" };
    const scoping = () => builder().definition(lib.openDb).buildAsync();
    export const trails = async () => ({
      every: (await builder().properties("required.trail = required").definition(every).buildAsync()).get(every),
      autoCreated: new System().get(spellings),
      declared: declaring().build().get(spellings),
      wrapped: builder().definition(wrap).build().get(spellings),
      replaced: [
        declaring().replace<ReturnType<typeof lib.makeUsers>>(fake), declaring().replace<lib.Users>(fake), declaring().replace<Mine>(fake),
      ].map((each) => each.build().get(spellings)),
      scoped: (await scoping()).get<Maker<() => ReturnType<typeof lib.begin>>>()().trail,
      global: new System().get(desk),
    });`,
};

const spelt = (trail) => `${trail},${trail},${trail},orders ${trail} arrow`;

export const TRAILS = {
  every: "declared,required,optional,ownName,expression users,written,connect,named,unnamed,arrow,held,root",
  autoCreated: spelt("users"),
  declared: spelt("declared"),
  wrapped: spelt("wrapped users"),
  replaced: Array(3).fill(spelt("fake")),
  scoped: "begin db",
  global: ["orders users arrow", "users", "unnamed"],
};
