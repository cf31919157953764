export interface PluginOptions {
  /** The tsconfig to read types with, or its folder. By default each file takes the nearest one that lists it. */
  readonly tsconfig?: string;
}

export function checkOptions(options: PluginOptions): void {
  const unknown = Object.keys(options).find((name) => name !== "tsconfig");
  if (unknown !== undefined) throw new TypeError(`pixie-ts has no option "${unknown}". Its only one is "tsconfig".`);
  if (options.tsconfig !== undefined && typeof options.tsconfig !== "string")
    throw new TypeError('The "tsconfig" option of pixie-ts must be a path.');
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
