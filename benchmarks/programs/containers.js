// How each container is used. A class is `{ name, key }`; a service is a class that is asked for by its `type`.
//
// `boot(graph)` is the source of a function `boot` that makes a container and returns the top layer's instances.
// `provide(services)` fills one container, and `get(service)` is the expression that asks it for one.

import { di } from "@wessberg/di-compiler";
import pixieTransformer from "pixie-ts/transformer";
import ts from "typescript";
import { pixieTransformerCode } from "../harness/compile.js";
import { lines } from "./graph.js";

const names = (classes) => classes.map(({ name }) => name).join(", ");
const keys = (classes) => JSON.stringify(classes.map(({ key }) => key));
const byKey = (classes) => `{ ${classes.map(({ key, name }) => `${key}: ${name}`).join(", ")} }`;
export const properties = (classes) => lines(classes, ({ key, name }) => `${key} = new://${name}`);
const declarations = (classes) => JSON.stringify(properties(classes));

/** Types are erased, so most containers need a value to stand for any type that is not a class. */
const token = ({ name, type, key }) => (type === name ? name : `${key}Token`);
const tokens = (services, create) =>
  lines(
    services.filter(({ name, type }) => type !== name),
    (service) => `const ${token(service)} = ${create}(${JSON.stringify(service.type)});`,
  );

export const handWritten = {
  name: "hand-written",
  role: "baseline",
  header: "",
  boot: ({ nodes, top }) => `
    export function boot() {
      ${lines(nodes, ({ key, name, needs }) => `const ${key} = new ${name}(${needs.map(({ key }) => key)});`)}
      return [${top.map(({ key }) => key)}];
    }`,
  provide: (services) => lines(services, ({ key, name }) => `const ${key} = new ${name}();`),
  get: ({ key }) => key,
};

export const pixie = {
  name: "pixie",
  role: "ours",
  header: 'import { Component, Event, Observes, Param, System, type Consumer } from "pixie-ts";',
  libraries: ["pixie-ts"],
  compilerOptions: { experimentalDecorators: true },
  transformers: (program) => ({ before: [pixieTransformer(program, {}, { ts })] }),
  transformerCode: pixieTransformerCode,
  parameter: ({ key, name }) => `@Component ${key}: ${name}`,
  boot: ({ nodes, top }) => `
    export function boot() {
      const system = new System(${declarations(nodes)}, { classes: { ${names(nodes)} } });
      return [${names(top)}].map((type) => system.get(type));
    }`,
  provide: (services) => `const system = new System(${declarations(services)}, { classes: { ${names(services)} } });`,
  get: ({ name, type }) => (type === name ? `system.get(${name})` : `system.get<${type}>()`),
};

export const pixieAuto = {
  ...pixie,
  name: "pixie-auto",
  boot: ({ top }) => `
    export function boot() {
      const system = new System();
      return [${names(top)}].map((type) => system.get(type));
    }`,
};

export const pixieBuilder = {
  ...pixie,
  name: "pixie-builder",
  boot: ({ nodes, top }) => `
    let builder: ReturnType<typeof System.builder<System>>;
    export function boot() {
      builder ??= System.builder({ classes: { ${names(nodes)} } }).properties(${declarations(nodes)});
      const system = builder.build();
      return [${names(top)}].map((type) => system.get(type));
    }`,
};

/** `pixie wire` writes its container, from classes with marker types. */
export const pixieWired = {
  name: "pixie-wired",
  role: "ours",
  isWired: true,
  header: `import type { Maker, Scope } from "pixie-ts";
    import type { Component, Event, Factory, Observes, Scoped } from "pixie-ts/markers";`,
  libraries: ["pixie-ts/wired"],
  parameter: ({ key, name }) => `${key}: Component<${name}>`,
};

export const pixieWiredBundled = { ...pixieWired, name: "pixie-wired-bundled", isBundled: true, libraries: [] };

const inversifyWith = (name, options) => ({
  name,
  role: "peer",
  header: 'import { Container, inject, injectable } from "inversify";',
  libraries: ["inversify"],
  compilerOptions: { experimentalDecorators: true },
  decorator: "@injectable()",
  parameter: ({ key, name }) => `@inject(${name}) ${key}: ${name}`,
  boot: ({ nodes, top }) => `
    export function boot() {
      const container = new Container(${options});
      for (const type of [${names(nodes)}]) container.bind(type).toSelf();
      return [${names(top)}].map((type) => container.get(type));
    }`,
  provide: (services) => `
    ${tokens(services, "Symbol.for")}
    const container = new Container(${options});
    ${lines(services, (service) => `container.bind(${token(service)}).to(${service.name});`)}`,
  get: (service) => `container.get(${token(service)})`,
});

export const inversifyJit = inversifyWith("inversify-jit", '{ defaultScope: "Singleton", jitless: false }');

const tsyringe = {
  name: "tsyringe",
  role: "peer",
  header: 'import "reflect-metadata"; import { container, singleton } from "tsyringe";',
  libraries: ["reflect-metadata", "tsyringe"],
  compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  decorator: "@singleton()",
  boot: ({ top }) => `
    export function boot() {
      return [${names(top)}].map((type) => container.resolve(type));
    }
    export function reset() {
      container.clearInstances();
    }`,
  provide: (services) => `
    ${tokens(services, "Symbol")}
    ${lines(services, (service) => `container.registerSingleton(${token(service)}, ${service.name});`)}`,
  get: (service) => `container.resolve(${token(service)})`,
};

const awilixContainer = (classes) => `
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  for (const [key, type] of Object.entries(${byKey(classes)})) {
    container.register(key, asClass(type, { lifetime: Lifetime.SINGLETON }));
  }`;

const awilix = {
  name: "awilix",
  role: "peer",
  header: 'import { InjectionMode, Lifetime, asClass, createContainer } from "awilix";',
  libraries: ["awilix"],
  boot: ({ nodes, top }) => `
    export function boot() {
      ${awilixContainer(nodes)}
      return ${keys(top)}.map((key) => container.resolve(key));
    }`,
  provide: awilixContainer,
  get: ({ key }) => `container.resolve("${key}")`,
};

// The loop makes the calls that a user would chain, since no compiler takes a chain of thousands.
const injectorChain = (classes) => `
  let injector: any = createInjector();
  for (const [key, type] of Object.entries(${byKey(classes)})) injector = injector.provideClass(key, type);`;

const typedInject = {
  name: "typed-inject",
  role: "peer",
  header: 'import { createInjector } from "typed-inject";',
  libraries: ["typed-inject"],
  statics: (needs) => `static inject = ${keys(needs)} as const;`,
  boot: ({ nodes, top }) => `
    export function boot() {
      ${injectorChain(nodes)}
      return ${keys(top)}.map((key) => injector.resolve(key));
    }`,
  provide: injectorChain,
  get: ({ key }) => `injector.resolve("${key}")`,
};

const needle = {
  name: "needle-di",
  role: "peer",
  header: 'import { Container, InjectionToken, inject, injectable } from "@needle-di/core";',
  libraries: ["@needle-di/core"],
  decorator: "@injectable()",
  parameter: ({ key, name }) => `${key} = inject(${name})`,
  boot: ({ top }) => `
    export function boot() {
      const container = new Container();
      return [${names(top)}].map((type) => container.get(type));
    }`,
  provide: (services) => `
    ${tokens(services, "new InjectionToken")}
    const container = new Container();
    ${lines(services, (service) => `container.bind({ provide: ${token(service)}, useClass: ${service.name} });`)}`,
  get: (service) => `container.get(${token(service)})`,
};

/** Its compiler drops type arguments, so each instantiation of a generic type needs a name. */
const alias = ({ type }) => type.replace(/<(\w+)>/, "Of$1");

const wessberg = {
  name: "wessberg-di",
  role: "peer",
  header: 'import { DIContainer } from "@wessberg/di";',
  libraries: ["@wessberg/di"],
  transformers: (program) => di({ program, typescript: ts }),
  // Without `void` the checker follows the flow through every earlier call, and 10,000 take minutes to compile.
  boot: ({ nodes, top }) => `
    export function boot() {
      const container = new DIContainer();
      ${lines(nodes, ({ name }) => `void container.registerSingleton<${name}>();`)}
      return [${top.map(({ name }) => `container.get<${name}>()`)}];
    }`,
  provide: (services) => `
    const container = new DIContainer();
    ${lines(services, (service) => (alias(service) === service.type ? "" : `type ${alias(service)} = ${service.type};`))}
    ${lines(services, (service) => `container.registerSingleton<${alias(service)}, ${service.name}>();`)}`,
  get: (service) => `container.get<${alias(service)}>()`,
};

const inversify = inversifyWith("inversify", '{ defaultScope: "Singleton" }');

export const peers = [inversify, tsyringe, awilix, typedInject, needle, wessberg];
