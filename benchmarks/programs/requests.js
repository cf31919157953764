// How each container serves a request: a scope with one argument, and a chain of scoped objects over some singletons.
//
// `serve(graph)` is the source of a function `serve(request)` that opens a scope, builds its root, closes the scope and
// returns the root. `scoped` and `singleton` are what marks such a class, and `observing` has the parameters for an event.

import { handWritten, inversifyJit, peers, pixie, pixieWired } from "./containers.js";
import { lines } from "./graph.js";

const peer = (name) => peers.find((contender) => contender.name === name);
const names = (classes) => classes.map(({ name }) => name).join(", ");

const byHand = {
  ...handWritten,
  serve: ({ singletons, scoped, root }) => `
    ${handWritten.provide(singletons)}
    export function serve(request: Request) {
      ${lines(scoped, ({ key, name, needs }) => `const ${key} = new ${name}(${needs.map(({ key }) => key)});`)}
      return ${root.key};
    }`,
};

const ours = {
  ...pixie,
  header:
    'import { Component, Event, Observes, Scoped, System, type Consumer, type Maker, type Scope } from "pixie-ts";',
  scoped: "@Scoped",
  observing: { consumer: "@Event fire: Consumer<Served>", observer: "@Observes event: Served" },
  serve: ({ singletons, observers, root }) => `
    ${pixie.provide([...singletons, ...observers])}
    const open = system.get<Maker<(request: Request) => Scope<${root.name}>>>();
    export function serve(request: Request) {
      const scope = open(request);
      const { value } = scope;
      scope.close();
      return value;
    }`,
};

const wired = {
  ...pixieWired,
  heritage: "implements Scoped",
  observing: { consumer: "fire: Event<Served>", observer: "event: Observes<Served>" },
  holder: ({ root }) => `
    class Server {
      constructor(readonly open: Component<Maker<(request: Request) => Scope<${root.name}>>>) {}
    }`,
  serve: () => `
    const { open } = wire().server;
    export function serve(request: Request) {
      const scope = open(request);
      const { value } = scope;
      scope.close();
      return value;
    }`,
};

/** Its request scope is one call of `get`. That takes no argument, so that the request goes by way of a variable. */
const inversifyWith = (contender, options) => ({
  ...contender,
  scoped: contender.decorator,
  singleton: contender.decorator,
  serve: ({ singletons, scoped, root }) => `
    const container = new Container(${options});
    let current: Request;
    container.bind(Request).toDynamicValue(() => current).inRequestScope();
    for (const type of [${names(singletons)}]) container.bind(type).toSelf().inSingletonScope();
    for (const type of [${names(scoped)}]) container.bind(type).toSelf().inRequestScope();
    export function serve(request: Request) {
      current = request;
      return container.get(${root.name});
    }`,
});

// These two close a scope only asynchronously. They are spared that: their scopes are left to the garbage collector.

const tsyringe = {
  ...peer("tsyringe"),
  header: 'import "reflect-metadata"; import { Lifecycle, container, scoped, singleton } from "tsyringe";',
  scoped: "@scoped(Lifecycle.ContainerScoped)",
  singleton: "@singleton()",
  serve: ({ root }) => `
    export function serve(request: Request) {
      return container.createChildContainer().registerInstance(Request, request).resolve(${root.name});
    }`,
};

const awilix = {
  ...peer("awilix"),
  header: 'import { InjectionMode, Lifetime, asClass, asValue, createContainer } from "awilix";',
  serve: ({ singletons, scoped, root }) => `
    ${peer("awilix").provide(singletons)}
    ${lines(scoped, ({ key, name }) => `container.register("${key}", asClass(${name}).scoped());`)}
    export function serve(request: Request) {
      return container.createScope().register("request", asValue(request)).resolve("${root.key}");
    }`,
};

export const servers = [
  byHand,
  ours,
  wired,
  inversifyWith(peer("inversify"), ""),
  inversifyWith(inversifyJit, "{ jitless: false }"),
  tsyringe,
  awilix,
];
