import { OWN } from "../../../runtime/descriptor.js";
import {
  ComponentAdded,
  ComponentRemoved,
  ObserverAdded,
  ObserverFailed,
  ObserverNotFound,
  PixieClose,
  PixieLoad,
} from "../../../runtime/events/built-in.js";
import type { Component } from "../../../runtime/plan/steps.js";
import { isWide } from "../../../runtime/types/matching.js";
import { ownType, showName, type Class, type Type } from "../../../runtime/types/type.js";
import type { Helper, WiringFile } from "./file.js";
import { isEmpty, type Branch, type Listener, type ListenerCall, type Route, type Routes } from "./routes.js";
import { array, block, call, member, object, quote } from "./syntax.js";

/** Whether the calls are the same whatever the factories have made, and all in one phase. */
function isDirect({ route: { before, during, after } }: Branch): boolean {
  return during.length > 0 && !before.length && !after.length && during.every(({ only }) => !only);
}

function withoutPlain(branches: readonly Branch[]): Branch[] {
  return branches
    .map(({ classes = [], route }) => ({ classes: classes.filter((target) => target !== Object), route }))
    .filter(({ classes }) => classes.length);
}

export function labelOf(type: Type): string {
  return isWide(type) ? "event" : showName(type.id);
}

/** Writes the consumers, and what sets up the built-in events. */
export class Events {
  readonly #file: WiringFile;
  readonly #routes: Routes;
  /** The code for the instance of a singleton, or for the slot of a scoped observer. */
  readonly #instanceOf: (component: Component) => string;
  /** The name of each consumer, by the key of its type. */
  readonly #consumers: Map<string, string> = new Map();
  /** The declarations of the consumers. */
  readonly statements: string[] = [];

  constructor(file: WiringFile, routes: Routes, instanceOf: (component: Component) => string) {
    this.#file = file;
    this.#routes = routes;
    this.#instanceOf = instanceOf;
  }

  consumerOf(type: Type): string {
    if (!this.#consumers.has(type.key)) this.#consumers.set(type.key, this.#declareConsumer(type));
    return this.#consumers.get(type.key)!;
  }

  /** What an `AsyncConsumer` is made of. */
  awaitableOf(type: Type): string {
    const key = `await ${type.key}`;
    if (!this.#consumers.has(key)) {
      const name = this.#file.names.forVariable(`send ${labelOf(type)}`);
      this.#consumers.set(key, name);
      this.statements.push(`const ${name}: ${this.#file.helper("Fire")} = ${this.sender(type, "awaitable", ["app"])};`);
    }
    return this.#consumers.get(key)!;
  }

  /** The call of a helper that makes a function to fire events of the type. `args` come before the routes. */
  sender(type: Type, helper: Helper, args: readonly string[]): string {
    const file = this.#file;
    const branches = this.#routes.branchesOf(type);
    const routeOf = branches[0].classes
      ? call(
          file.helper("byClass"),
          branches.map(({ classes, route }) => array([array(this.#classes(classes!)), this.#route(route)])),
        )
      : `() => ${this.#route(branches[0].route)}`;
    const code = call(file.helper(helper), [...args, routeOf]);
    const warning = this.#routes.warningOfPlain(type);
    return warning ? call(file.helper("warningOfPlain"), ["app", quote(warning), code]) : code;
  }

  /** The calls that set up each built-in event that has an observer. `singletons` are in the order declared. */
  announcements(singletons: readonly Component[], isStrict: boolean): string[] {
    if (!this.#routes.listeners.length) return [];
    const announce = (
      helper: Helper,
      event: Class,
      args: (route: string) => string[] = (route) => [route],
    ): string[] => {
      const route = this.#routes.of(Object.create(event.prototype as object));
      return isEmpty(route) ? [] : [`${call(this.#file.helper(helper), ["app", ...args(this.#route(route))])};`];
    };
    const everyObserver = (): string =>
      `() => ${this.#calls(this.#routes.listeners.map((listener) => ({ ...listener, method: "" })))}`;
    const load = announce("announceLoad", PixieLoad, (route) => (isStrict ? [route, "true"] : [route]));
    return [
      ...announce("announceFailures", ObserverFailed),
      ...announce("announceUnheard", ObserverNotFound),
      ...announce("announceObservers", ObserverAdded, (route) => [everyObserver(), route]),
      ...announce("announceClose", PixieClose),
      ...load,
      ...(load.length ? [`${this.#file.helper("awaitStartups")}(app);`] : []),
      ...this.#announceEach("announceAdded", ComponentAdded, singletons),
      ...this.#announceEach("announceRemoved", ComponentRemoved, singletons),
    ];
  }

  #announceEach(helper: Helper, event: typeof ComponentAdded, singletons: readonly Component[]): string[] {
    const { name } = event.__pixie();
    const isAbout = (observed: Type): boolean =>
      observed.id === OWN + name || (isWide(observed) && observed.args.some(isAbout));
    const subjects = singletons.flatMap((component) => {
      const stated = ownType(name, [component.type]);
      if (component.producer!.method !== undefined && this.#routes.dependsOnClass(stated, isAbout)) {
        const problem = `who hears its ${name} depends on the class that its producer returns`;
        this.#file.refuse(problem, `Observe ${name}<unknown> and test the component, or inject a collection.`, {
          component,
        });
      }
      const route = this.#routes.of(new event("", undefined), stated);
      return isEmpty(route) ? [] : array([quote(component.name), this.#instanceOf(component), this.#route(route)]);
    });
    return subjects.length ? [`${call(this.#file.helper(helper), ["app", `() => ${array(subjects)}`])};`] : [];
  }

  /** A consumer that can do anything, and before it one that calls the observers itself while the app just runs. */
  #declareConsumer(type: Type): string {
    const file = this.#file;
    const label = labelOf(type);
    const branches = this.#routes.branchesOf(type);
    const direct = (this.#routes.warningOfPlain(type) ? withoutPlain(branches) : branches).filter(isDirect);
    const general = file.names.forVariable(`${direct.length ? "send" : "fire"} ${label}`);
    this.statements.push(`const ${general}: ${file.helper("Consumer")} = ${this.sender(type, "consumer", ["app"])};`);
    if (!direct.length) return general;
    const name = file.names.forVariable(`fire ${label}`);
    this.statements.push(`const ${name} = ${this.#directConsumer(type, direct, branches.length, general)};`);
    return name;
  }

  #directConsumer(type: Type, direct: readonly Branch[], count: number, general: string): string {
    const [{ classes, route }] = direct;
    const tries = ({ during }: Route): string[] => during.map((each) => this.#try(each));
    if (count === 1 && (!classes || classes.length <= 2)) {
      const isOther = classes ? `event?.constructor !== ${this.#classes(classes)[0]}` : "event == null";
      const eventType = isWide(type) ? "any" : this.#file.typeOf(type);
      return `(event: ${eventType}): void => ${block([`if (app.busy || ${isOther}) return ${general}(event);`, ...tries(route)])}`;
    }
    const cases = direct.flatMap((branch) => [
      ...this.#classes(branch.classes!).map((target) => `case ${target}:`),
      ...[...tries(branch.route), "return;"].map((statement) => statement.replace(/^/gm, "  ")),
    ]);
    return `(event: any): void => ${block([`switch (!app.busy && event?.constructor) ${block(cases)}`, `${general}(event);`])}`;
  }

  #try({ component, method }: ListenerCall): string {
    const observer = this.#instanceOf(component);
    const about = [observer, quote(method), "event"];
    const attempt = call(this.#file.helper("watch"), ["app", `${member(observer, method)}(event)`, ...about]);
    const failure = call(this.#file.helper("report"), ["app", "error", ...about]);
    return `try ${block([`${attempt};`])} catch (error) ${block([`${failure};`])}`;
  }

  #classes(classes: readonly Class[]): string[] {
    return classes.map((target) => this.#file.valueOf(target, {}));
  }

  #route({ before, during, after }: Route): string {
    const phase = (calls: readonly ListenerCall[], wrapper?: Helper): string[] =>
      calls.length ? [object({ as: wrapper && this.#file.helper(wrapper), calls: this.#calls(calls) })] : [];
    return `() => ${array([...phase(before, "BeforeEvent"), ...phase(during), ...phase(after, "AfterEvent")])}`;
  }

  #calls(calls: readonly ListenerCall[]): string {
    const classOf = ({ only }: Listener): string[] => (only ? this.#classes([only]) : []);
    const items = calls.map((each) => array([this.#instanceOf(each.component), quote(each.method), ...classOf(each)]));
    return calls.some(({ only }) => only) ? call(this.#file.helper("ofProducts"), items) : array(items);
  }
}
