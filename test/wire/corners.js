// Small programs for corners that a random sample reaches too seldom.

const COMMON = `
import type { Component, Default, Event, Factory, Lazy, Maker, Observes, Param, Scope, Scoped } from "pixie-ts/markers";
import type { ObserverFailed } from "pixie-ts";
import { attempt, label, note, step } from "../tracing.js";
export class Placed {}
`;

const CORNERS = {
  "a scoped observer that fails during the load": {
    properties: "early = new://Monitor \n door = new://Door \n late = new://Monitor",
    source: `
      export class Monitor { on(event: Observes<ObserverFailed>) { note("failed", event.event); } }
      export class Orders implements Scoped {
        constructor(readonly fire: Event<Placed>) {}
        on(event: Observes<Placed>) { step("heard", event); }
      }
      export class Door {
        constructor(open: Component<Maker<() => Scope<Orders>>>) { open().value.fire(new Placed()); }
        use() {}
      }`,
  },
  "a scope that is asked for what the load has warned of": {
    properties: "door = new://Door",
    source: `
      export class Cache { constructor(readonly tenant: Param<string> & Default<"anyone">) {} }
      export class Index { constructor(readonly tenant: Param<string> & Default<"anyone">) {} }
      export class Report implements Scoped { constructor(readonly cache: Component<Cache>) {} }
      export class Orders implements Scoped {
        constructor(readonly tenant: Param<string>, readonly index: Component<Index>, readonly report: Component<Lazy<Report>>) {}
      }
      export class Door {
        constructor(readonly open: Component<Maker<(tenant: string) => Scope<Orders>>>) {}
        use() { attempt("get", () => this.open("acme").get(Report)); }
      }`,
  },
  "a scope that is asked while the load is rolled back": {
    properties: "pool = new://Pool \n report = new://Report \n door = new://Door \n last = new://Last",
    source: `
      export class Pool { readonly id = label("Pool"); }
      export class Report implements Scoped { constructor(readonly pool: Component<Pool>) {} }
      export class Door {
        constructor(readonly open: Component<Maker<() => Scope>>) {}
        use() {}
        [Symbol.dispose]() { attempt("get", () => this.open().get(Report)); }
      }
      export class Last { constructor() { step("build"); } }`,
  },
  "a scoped factory that passes a singleton on while the load is rolled back": {
    properties: "pool = new://Pool \n view = new://View \n door = new://Door \n last = new://Last",
    source: `
      export interface Db { readonly id: string }
      export class Pool { readonly id = label("Pool"); [Symbol.dispose]() { note("dispose", this); } }
      export class View implements Scoped { static of(pool: Component<Pool>): Factory<Db> { return pool; } }
      export class Door {
        constructor(readonly open: Component<Maker<() => Scope<Db>>>) {}
        use() {}
        [Symbol.dispose]() { this.open().close(); }
      }
      export class Last { constructor() { step("build"); } }`,
  },
  "a lazy component that fires, fails, and is tried again by the load": {
    properties: "door = new://Door \n index = lazy://Index \n search = new://Search",
    source: `
      export class Index { constructor(fire: Event<Placed>) { fire(new Placed()); step("build"); } }
      export class Door {
        constructor(index: Component<Lazy<Index>>) { attempt("index", index); }
        use() {}
      }
      export class Search {
        constructor(readonly index: Component<Index>) {}
        on(event: Observes<Placed>) { note("heard", event); }
      }`,
  },
};

export const corners = Object.entries(CORNERS).map(([title, { properties, source }], at) => ({
  title,
  place: `corner${at}`,
  source: COMMON + source,
  properties,
  names: ["door"],
}));
