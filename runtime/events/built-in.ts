import { FORMAT_VERSION, OWN, type ClassDescriptor } from "../descriptor.js";
import { hasKind } from "../errors.js";

/** The descriptor of one of this package's own classes, which the transformer does not compile. */
export function ownDescriptor(name: string): ClassDescriptor {
  return { pixie: FORMAT_VERSION, name, type: OWN + name, params: "private" };
}

/** Each event's `Symbol.hasInstance`. */
function isInstance(this: { prototype: unknown }, value: unknown): boolean {
  return hasKind(this, value);
}

/** Observed before the observers of the event itself. */
export class BeforeEvent<out T> {
  /** @internal */
  static pixieKind = "BeforeEvent";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(readonly event: T) {}
}

/** Observed after the observers of the event itself. */
export class AfterEvent<out T> {
  /** @internal */
  static pixieKind = "AfterEvent";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(readonly event: T) {}
}

/** A load has built all its components. */
export class PixieLoad {
  /** @internal */
  static pixieKind = "PixieLoad";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(readonly properties: ReadonlyMap<string, string>) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("PixieLoad");
  }
}

/** The System is about to dispose its components. */
export class PixieClose {
  /** @internal */
  static pixieKind = "PixieClose";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("PixieClose");
  }
}

/** A component was built or added. */
export class ComponentAdded<out T = unknown> {
  /** @internal */
  static pixieKind = "ComponentAdded";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(
    readonly name: string,
    readonly component: T,
  ) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("ComponentAdded");
  }
}

/** The System is closing, and lets go of a component. */
export class ComponentRemoved<out T = unknown> {
  /** @internal */
  static pixieKind = "ComponentRemoved";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(
    readonly name: string,
    readonly component: T,
  ) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("ComponentRemoved");
  }
}

/** An object began to observe. */
export class ObserverAdded {
  /** @internal */
  static pixieKind = "ObserverAdded";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(readonly observer: object) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("ObserverAdded");
  }
}

/** `removeObserver` removed an object. */
export class ObserverRemoved {
  /** @internal */
  static pixieKind = "ObserverRemoved";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(readonly observer: object) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("ObserverRemoved");
  }
}

/** An observer threw or rejected. `event` is what its method was given. */
export class ObserverFailed {
  /** @internal */
  static pixieKind = "ObserverFailed";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(
    readonly observer: object,
    readonly method: string,
    readonly event: unknown,
    readonly error: unknown,
  ) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("ObserverFailed");
  }
}

/** Nobody observes an event, in any phase. It is never fired for a built-in event. */
export class ObserverNotFound {
  /** @internal */
  static pixieKind = "ObserverNotFound";
  /** @internal */
  static [Symbol.hasInstance] = isInstance;

  constructor(readonly event: unknown) {}

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("ObserverNotFound");
  }
}
