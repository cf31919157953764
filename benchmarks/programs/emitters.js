// How each emitter is used. An event is `{ name, key }`, its class and its instance; so is an observer, which has a
// method `on<Event>` for each event. `connect` is the source that subscribes, and `fire` sends one event.

import { pixie, pixieWired } from "./containers.js";
import { lines } from "./graph.js";

const instances = (observers) => lines(observers, ({ key, name }) => `const ${key} = new ${name}();`);

const emitter = (name, header, create = "new EventEmitter()") => ({
  name,
  role: "peer",
  header,
  connect: (events, observers) => `
    ${instances(observers)}
    const emitter = ${create};
    ${lines(events, (event) =>
      lines(observers, ({ key }) => `emitter.on("${event.key}", (event) => ${key}.on${event.name}(event));`),
    )}`,
  fire: ({ key }) => `emitter.emit("${key}", ${key});`,
});

const pixieWith = (name, fire) => ({
  ...pixie,
  name,
  observed: (type) => `@Observes event: ${type}`,
  connect: (events, observers) => `
    class Publisher {
      constructor(${events.map(({ key, name }) => `@Event readonly ${key}: Consumer<${name}>`)}) {}
    }
    ${pixie.provide([{ key: "publisher", name: "Publisher" }, ...observers])}
    const publisher = system.get(Publisher);
    ${lines(observers, ({ key, name }) => `const ${key} = system.get(${name});`)}`,
  fire,
});

const wired = {
  ...pixieWired,
  observed: (type) => `event: Observes<${type}>`,
  publisher: (events) => `
    class Publisher {
      constructor(${events.map(({ key, name }) => `readonly ${key}: Event<${name}>`)}) {}
    }`,
  connect: (_events, observers) => `const { publisher, ${observers.map(({ key }) => key)} } = wire();`,
  fire: ({ key }) => `publisher.${key}(${key});`,
};

export const emitters = [
  {
    name: "hand-written",
    role: "baseline",
    header: "",
    connect: (_events, observers) => instances(observers),
    fire: (event, observers) => lines(observers, ({ key }) => `${key}.on${event.name}(${event.key});`),
  },
  pixieWith("pixie-consumer", ({ key }) => `publisher.${key}(${key});`),
  pixieWith("pixie-fireEvent", ({ key }) => `system.fireEvent(${key});`),
  wired,
  emitter("node:events", 'import { EventEmitter } from "node:events";'),
  emitter("eventemitter3", 'import { EventEmitter } from "eventemitter3";'),
  emitter("mitt", 'import mitt from "mitt";', "mitt()"),
  emitter("tseep", 'import { EventEmitter } from "tseep";'),
  emitter("tseep-no-eval", 'import { EventEmitter } from "tseep/lib/ee-safe.js";'),
];
