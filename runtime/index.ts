export type { SystemOptions } from "./options.js";
export {
  Builder,
  Component,
  Default,
  Event,
  Factory,
  Name,
  Nullable,
  Observes,
  Param,
  Scoped,
  annotation,
  type Annotation,
  type AsyncConsumer,
  type Borrowed,
  type Consumer,
} from "./decorators.js";
export {
  AmbiguousObserverError,
  CircularReferencesError,
  CloseFailedError,
  ComponentNotFoundError,
  ComponentReferenceSyntaxError,
  ConstructionFailedError,
  DuplicateComponentError,
  InvalidConstructorError,
  InvalidParamValueError,
  MissingComponentClassError,
  MissingComponentDeclarationError,
  MissingRequiredParamError,
  NamedComponentNotFoundError,
  PixieError,
  ScopeMismatchError,
  TransformerMissingError,
  UnknownPropertyError,
  type Logger,
} from "./errors.js";
export {
  AfterEvent,
  BeforeEvent,
  ComponentAdded,
  ComponentRemoved,
  ObserverAdded,
  ObserverFailed,
  ObserverNotFound,
  ObserverRemoved,
  PixieClose,
  PixieLoad,
} from "./events/built-in.js";
export { Instance, type InstanceBuilder } from "./instance.js";
export { parseProperties } from "./config/properties.js";
export { Duration, Size, TimeUnit } from "./config/quantities.js";
export type { Properties } from "./config/settings.js";
export { System, type SystemBuilder } from "./system.js";
export {
  converter,
  typeOf,
  type Converter,
  type Extends,
  type Int,
  type Secret,
  type Super,
  type Token,
} from "./types/tokens.js";
export type { Lazy, Maker, Scope } from "./types/lifetimes.js";
export { disposeWith } from "./dispose-with.js";
/** @internal */
export { lifetimes as __pixieLifetimes } from "./lifetimes.js";
