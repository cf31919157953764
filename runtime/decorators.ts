import { untransformed } from "./types/class-model.js";
import type { Class } from "./types/type.js";

/** A function that fires events of type `T`. */
export type Consumer<T> = (event: T) => void;

/** Fires an event, and awaits its observers one after another. It rejects with the first failure, and calls no more. */
export type AsyncConsumer<T> = (event: T) => Promise<void>;

/** As the return type of a factory: the product is someone else's to dispose. To the checker it is `T`. */
export type Borrowed<T> = T;

type Member = string | symbol | undefined;

/** The transformer removes these decorators. One that runs leaves its class alone, and lets the System know. */
function notice(target?: unknown, context?: unknown): ParameterDecorator | undefined {
  if (target === undefined || typeof target === "string") return notice;
  if (typeof context === "object") {
    (context as ClassMethodDecoratorContext<Class>).addInitializer(function (this: Class): void {
      untransformed.add(this);
    });
  } else {
    untransformed.add(typeof target === "function" ? target : (target as object).constructor);
  }
  return undefined;
}

/** Injects the property `<component>.<key>`, converted to the parameter's type. The key defaults to its name. */
export function Param(key?: string): ParameterDecorator;
export function Param(target: object, member: Member, index: number): void;
export function Param(target?: unknown): unknown {
  return notice(target);
}

/** Injects another component or a collection of them: those that the property `key` names, or else by type. */
export function Component(key?: string): ParameterDecorator;
export function Component(target: object, member: Member, index: number): void;
export function Component(target?: unknown): unknown {
  return notice(target);
}

/** The text to use when the property is absent. On a component, the name of the default component. */
export function Default(text: string): ParameterDecorator;
export function Default(): unknown {
  return notice;
}

/** The parameter may be left empty: `undefined` if its type admits that, else `null`. */
export function Nullable(target: object, member: Member, index: number): void;
export function Nullable(target: object): void {
  notice(target);
}

/** Injects the component's name. */
export function Name(target: object, member: Member, index: number): void;
export function Name(target: object): void {
  notice(target);
}

/** Injects a `Consumer<T>` or an `AsyncConsumer<T>` that fires events. */
export function Event(target: object, member: Member, index: number): void;
export function Event(target: object): void {
  notice(target);
}

/** Makes a public method an observer of its one parameter's type. */
export function Observes(target: object, member: Member, index: number): void;
export function Observes(target: object): void {
  notice(target);
}

/** Marks the public static method that produces the component. It may return a promise. */
export function Factory(target: object, context: unknown, descriptor?: PropertyDescriptor): void;
export function Factory(target: object, context: unknown): void {
  notice(target, context);
}

/** Marks the public static method that returns a builder, whose `build()` produces the component. */
export function Builder(target: object, context: unknown, descriptor?: PropertyDescriptor): void;
export function Builder(target: object, context: unknown): void {
  notice(target, context);
}

/** A maker builds one instance of the class, or of its factory's product, for each call. Subclasses are scoped too. */
export function Scoped(target: Class, context?: unknown): void;
export function Scoped(target: Class): void {
  notice(target);
}

/** A class decorator for `system.getAnnotated`. */
export interface Annotation {
  (target: Class, context?: unknown): void;
  /** Whether the class itself carries the annotation. Subclasses do not inherit it. */
  isOn(target: Class): boolean;
}

/** Makes a class decorator. Each call makes a different one; `name` is only for people to read. */
export function annotation(name: string): Annotation {
  const marked = new WeakSet<Class>();
  const decorator = (target: Class): void => void marked.add(target);
  Object.defineProperty(decorator, "name", { value: name });
  return Object.assign(decorator, { isOn: (target: Class): boolean => marked.has(target) });
}
