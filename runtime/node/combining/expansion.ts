import { isSecret } from "../../config/secrets.js";
import { few } from "../../config/spelling.js";
import { PixieError, failure } from "../../errors.js";
import type { Entry, Placeholder } from "../entries.js";
import { checkGrowth, checkPlaceholders } from "../limits.js";
import { hasPlaceholders, parseTemplate, type Reference, type Template } from "./template.js";

/** An entry's value with its placeholders filled in. */
export interface Expansion {
  readonly value: string;
  readonly items: readonly string[] | undefined;
  readonly placeholders: readonly Placeholder[];
  /** Whether it is secret as a part of another value. */
  readonly secret: boolean;
}

/** The variable of a `.env` file, or the property, that a name in the value of `user` stands for. */
export type Lookup = (name: string, user: Entry) => Entry | undefined;

type Outcome = Expansion | PixieError;

/** It yields each entry that it needs, and is resumed with its expansion: a chain of any length takes no stack. */
type Work<Result> = Generator<Entry, Result, Expansion>;

function notSet(name: string, { origin, variable, key }: Entry): PixieError {
  const isShellDefault = /^[A-Z_][A-Z\d_]*-/.test(name);
  // What follows the dash is a default, which may be a secret.
  const shown = isShellDefault ? name.slice(0, name.indexOf("-")) : name;
  return failure(
    "UNRESOLVED_PLACEHOLDER",
    `\${${shown}${isShellDefault ? "-..." : ""}} is not set`,
    isShellDefault
      ? `A default follows ":-", as in \${${shown}:-default}.`
      : `Set it in the environment, a .env source or a property, or write \${${shown}:-default}.`,
    { origin, property: variable ?? key },
  );
}

function cycle(members: readonly Entry[]): PixieError {
  const names = [...members, members[0]].map(({ variable, key }) => variable ?? key);
  const place = { origin: members[0].origin, property: names[0] };
  return failure("INVALID_PLACEHOLDER", `placeholders form a cycle: ${few(names)}`, "Give one a value.", place);
}

/** Fills in placeholders. It works out each entry once, and changes none. */
export class Expander {
  readonly #lookup: Lookup;
  readonly #outcomes: Map<Entry, Outcome> = new Map();
  /** Of all the text that has been put in. */
  #length: number = 0;
  #count: number = 0;
  #overflow: PixieError | undefined;

  constructor(lookup: Lookup) {
    this.#lookup = lookup;
  }

  /** Entries that fail for one cause get the same error. */
  expand(entry: Entry): Outcome {
    const stack: { entry: Entry; work: Work<Expansion> }[] = [];
    const depths = new Map<Entry, number>();
    const begin = (next: Entry): Outcome | undefined => {
      if (this.#outcomes.has(next)) return this.#outcomes.get(next);
      if (depths.has(next)) return cycle(stack.slice(depths.get(next)).map((frame) => frame.entry));
      depths.set(next, stack.length);
      stack.push({ entry: next, work: this.#expandEntry(next) });
      return undefined;
    };
    let outcome = begin(entry);
    while (stack.length) {
      const frame = stack.at(-1)!;
      const step = outcome instanceof PixieError ? outcome : this.#resume(frame.work, outcome);
      if (step instanceof PixieError || step.done) {
        outcome = step instanceof PixieError ? step : step.value;
        this.#outcomes.set(frame.entry, outcome);
        stack.pop();
      } else {
        outcome = begin(step.value);
      }
    }
    return outcome!;
  }

  #resume(work: Work<Expansion>, needed: Expansion | undefined): IteratorResult<Entry, Expansion> | PixieError {
    try {
      return work.next(needed!);
    } catch (error) {
      if (!(error instanceof PixieError)) throw error;
      return error.code === "SOURCE_TOO_LARGE" ? (this.#overflow ??= error) : error;
    }
  }

  *#expandEntry(entry: Entry): Work<Expansion> {
    if (entry.fault) throw entry.fault;
    let { value, items } = entry;
    const placeholders = [...(entry.placeholders ?? [])];
    if (hasPlaceholders(entry)) {
      for (let at = value.indexOf("${"); at >= 0; at = value.indexOf("${", at + 2)) {
        checkPlaceholders(++this.#count, entry.origin);
      }
      const texts: string[] = [];
      for (const text of items ?? [value])
        texts.push(yield* this.#fill(parseTemplate(text, entry), entry, placeholders));
      value = texts.join(", ");
      items &&= texts;
    }
    const secret = !!entry.secret || placeholders.some((part) => part.secret) || isSecret(entry.key, entry.value);
    return { value, items, placeholders, secret };
  }

  *#fill(template: Template, entry: Entry, placeholders: Placeholder[]): Work<string> {
    let text = "";
    for (const piece of template) {
      if (typeof piece === "string") {
        text += piece;
        continue;
      }
      const placeholder = yield* this.#resolve(piece, entry, placeholders);
      placeholders.push(placeholder);
      text += placeholder.text;
    }
    return text;
  }

  *#resolve({ name, fallback }: Reference, entry: Entry, placeholders: Placeholder[]): Work<Placeholder> {
    const found = yield* this.#find(name, entry);
    if (found && (found.text || !fallback)) {
      checkGrowth((this.#length += found.text.length), entry.origin);
      const { text, from, origin, secret } = found;
      return { name, text, from, origin, secret: secret || isSecret(name, text) };
    }
    if (!fallback) throw notSet(name, entry);
    const text = yield* this.#fill(fallback, entry, placeholders);
    return { name, text, from: "default", secret: isSecret(name, "") };
  }

  *#find(name: string, user: Entry): Work<Placeholder | undefined> {
    if (Object.hasOwn(process.env, name)) return { name, text: process.env[name]!, from: "environment", secret: false };
    const entry = this.#lookup(name, user);
    if (!entry) return undefined;
    const { value, secret } = yield entry;
    const from = entry.source.format === "env" && entry.variable === name ? "variable" : "property";
    return { name, text: value, from, origin: entry.origin, secret };
  }
}
