export interface PluginOptions {
  /** The tsconfig to read types with, or its folder. By default each file takes the nearest one that lists it. */
  readonly tsconfig?: string;
}

// Each bundler accepts one of these shapes, so that our types need none of theirs installed.

export interface NamedPlugin {
  name: string;
}

export interface EsbuildPlugin extends NamedPlugin {
  setup(build: object): void | Promise<void>;
}

export interface WebpackPlugin {
  apply(compiler: object): void;
}
