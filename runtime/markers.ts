// The decorators as types. The transformer reads them from the annotation; to the checker they add nothing.
/* eslint-disable @typescript-eslint/no-unused-vars, @typescript-eslint/no-empty-object-type */
import type { AsyncConsumer, Consumer } from "./decorators.js";

export type { AsyncConsumer, Borrowed, Consumer } from "./decorators.js";
export type { Lazy, Maker, Scope } from "./types/lifetimes.js";
export type { Extends, Int, Secret, Super } from "./types/tokens.js";

/** Injects the property `<component>.<key>`, converted to `T`. The key defaults to the parameter's name. */
export type Param<T, _Key extends string = never> = T;

/** Injects another component or a collection of them: those that the property `key` names, or else by type. */
export type Component<T, _Key extends string = never> = T;

/** The text to use when the property is absent, as in `Param<number> & Default<"3">`. On a component, its name. */
export type Default<_Text extends string> = unknown;

/** The parameter may be left empty, as in `Param<string> & Nullable`. Only code without `strictNullChecks` needs it. */
export type Nullable = unknown;

/** Injects the component's name. */
export type Name = string;

/** Injects a function that fires events of type `T`. */
export type Event<T> = Consumer<T>;

/** Injects a function that fires events of type `T`, and awaits their observers. */
export type AsyncEvent<T> = AsyncConsumer<T>;

/** On the one parameter of a public method, makes that an observer of `T`. */
export type Observes<T> = T;

/** Marks a destructured parameter. Each name that its pattern takes is injected, and the rest of `T` is ignored. */
export type Options<T> = T;

/** As its return type, marks a function or a public static method that produces a component. `T` may be a promise. */
export type Factory<T> = T;

/** As its return type, marks the public static method that returns a builder, whose `build()` produces the component. */
export type Builder<T> = T;

/** What a class implements by `implements Scoped`. */
export interface PerScope {}

/** In place of `Factory<T>`, or bare after `implements`: a maker builds one of the component for each call. */
export type Scoped<T = PerScope> = T;
