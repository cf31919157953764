import type { Component } from "../../../runtime/plan/steps.js";

const KEYWORDS = `
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield async of type as satisfies abstract declare
  any bigint boolean never number object string symbol undefined unknown keyof readonly infer unique`;

const GLOBALS = `
  require exports module globalThis NaN Infinity Array Awaited BigInt Boolean ConstructorParameters Date Error InstanceType
  Map NonNullable Number Object Parameters Promise Record RegExp ReturnType Set String Symbol URL`;

/** The one name under which a wiring has all the helpers, so that a new helper can clash with no component. */
export const HELPERS = "wired";

/** What a wiring itself declares. */
const OWN = `${HELPERS} wire Values values options app built slots self call event error NAMES SIGNS`;

/** The words of a name, joined in camel case. Only ASCII is kept, since every tool agrees on that. */
function camelCase(text: string): string {
  const words = text.match(/[A-Za-z\d]+/g) ?? [];
  const joined = words.map((word, index) => (index ? word[0].toUpperCase() + word.slice(1) : word)).join("");
  return /^[A-Za-z]/.test(joined) ? joined : `component${joined}`;
}

/** What the variable of a component is named after. A product with no name of its own has that of its function. */
export function wishFor({ name, named, producer }: Component): string {
  return producer?.isFunction && !named ? `${name} result` : name;
}

/** Gives out the names of one file. */
export class Names {
  readonly #taken: Set<string> = new Set(`${KEYWORDS} ${GLOBALS} ${OWN}`.trim().split(/\s+/));
  /** What some function has. Another function may have the same, and the file may not. */
  readonly #local: Set<string> = new Set();
  /** The last number that was put after each name. */
  readonly #counts: Map<string, number> = new Map();

  /** For a class or a type, which keeps its case. */
  forImport(wish: string): string {
    return this.#claim(camelCase(wish));
  }

  forVariable(wish: string): string {
    return this.#claim(lowerFirst(camelCase(wish)));
  }

  /** Gives out the names of one inner function. */
  inner(): (wish: string) => string {
    const own = new Set<string>();
    return (wish) => {
      const base = lowerFirst(camelCase(wish));
      let name = base;
      for (let count = 2; this.#taken.has(name) || own.has(name); count++) name = `${base}_${count}`;
      own.add(name);
      this.#local.add(name);
      return name;
    };
  }

  #claim(base: string): string {
    let name = base;
    let count = this.#counts.get(base) ?? 1;
    while (this.#taken.has(name) || this.#local.has(name)) name = `${base}_${++count}`;
    this.#counts.set(base, count);
    this.#taken.add(name);
    return name;
  }
}

function lowerFirst(name: string): string {
  return name[0].toLowerCase() + name.slice(1);
}
