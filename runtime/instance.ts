import { DefinitionBuilder } from "./builder.js";
import type { SystemOptions } from "./options.js";
import { FORMAT_VERSION, type TokenDescriptor } from "./descriptor.js";
import { asProperties } from "./config/settings.js";
import { System } from "./system.js";
import type { Class, Producing } from "./types/type.js";

const ANYTHING: TokenDescriptor = { pixie: FORMAT_VERSION, type: "unknown" };

/** Configures one object. `Instance.builder()` makes one. */
export class InstanceBuilder<T> extends DefinitionBuilder {
  readonly #name: string;

  /** @internal */
  constructor(target: Class<T>, name: string, options?: SystemOptions) {
    super();
    this.#name = name;
    this.options = options;
    this.define(target, name);
  }

  build(): T {
    return new System(asProperties(this.settings), this.options).get<T>(ANYTHING, this.#name);
  }

  async buildAsync(): Promise<T> {
    return (await System.create(asProperties(this.settings), this.options)).get<T>(ANYTHING, this.#name);
  }
}

/** Builds one object, with no System to keep. The object, and what was auto-created for it, are the caller's. */
export class Instance {
  private constructor() {}

  static builder<F, T>(
    producer: Producing<F, T>,
    name?: string | SystemOptions,
    options?: SystemOptions,
  ): InstanceBuilder<Awaited<T>>;
  static builder<T>(target: Class<T>, name?: string, options?: SystemOptions): InstanceBuilder<T>;
  static builder<T>(target: Class<T>, options: SystemOptions): InstanceBuilder<T>;
  static builder<T>(
    target: Class<T>,
    name: string | SystemOptions = "instance",
    options?: SystemOptions,
  ): InstanceBuilder<T> {
    return typeof name === "string"
      ? new InstanceBuilder(target, name, options)
      : new InstanceBuilder(target, "instance", name);
  }
}
