import { append } from "../../plan/lists.js";

/** A name without its case and punctuation, and where in those letters the punctuation was. */
interface Spelling {
  readonly letters: string;
  /** For each run of punctuation within the name, by its place in `letters`: the place in the name after it. */
  readonly breaks: ReadonlyMap<number, number>;
  /** The breaks that are a dot or a double underscore. */
  readonly dots: readonly number[];
}

function spell(name: string): Spelling {
  let letters = "";
  const breaks = new Map<number, number>();
  const dots: number[] = [];
  let end = 0;
  for (const { 0: word, index } of name.matchAll(/[\p{L}\p{N}]+/gu)) {
    if (letters) {
      breaks.set(letters.length, index);
      if (/\.|__/.test(name.slice(end, index))) dots.push(letters.length);
    }
    letters += word.toLowerCase();
    end = index + word.length;
  }
  return { letters, breaks, dots };
}

/** Each dot of the key needs a break in the variable. A variable that marks its dots has to mark exactly those. */
function fits(variable: Spelling, key: Spelling): boolean {
  if (!variable.dots.length) return key.dots.every((dot) => variable.breaks.has(dot));
  return variable.dots.filter((dot) => dot < key.letters.length).join() === key.dots.join();
}

/** A name for something that only a variable spells: capitals are the habit of variables, and mean nothing. */
export function nameFromVariable(variable: string): string {
  const name = variable.replace(/^_+/, "").replaceAll("__", ".");
  return name === name.toUpperCase() ? name.toLowerCase() : name;
}

/** Keys, found by the names of the variables that may stand for them. */
export class Spellings {
  readonly #byLetters: Map<string, [key: string, Spelling][]> = new Map();
  readonly #lengths: Set<number> = new Set();

  /** Of the keys that differ only in case, the first counts. */
  constructor(keys: Iterable<string>) {
    const seen = new Set<string>();
    for (const key of keys) {
      const identity = key.toLowerCase();
      if (seen.has(identity)) continue;
      seen.add(identity);
      const spelling = spell(key);
      append(this.#byLetters, spelling.letters, [key, spelling]);
      this.#lengths.add(spelling.letters.length);
    }
  }

  /** The keys that the whole name spells. */
  find(name: string): string[] {
    const variable = spell(name);
    return this.#fitting(variable, variable.letters);
  }

  /** The keys that the name starts with, each followed by a dot and the rest of the name. */
  findBelow(name: string): string[] {
    const variable = spell(name);
    return [...variable.breaks]
      .filter(([length]) => this.#lengths.has(length))
      .flatMap(([length, rest]) =>
        this.#fitting(variable, variable.letters.slice(0, length)).map(
          (key) => `${key}.${nameFromVariable(name.slice(rest))}`,
        ),
      );
  }

  #fitting(variable: Spelling, letters: string): string[] {
    return (this.#byLetters.get(letters) ?? []).filter(([, key]) => fits(variable, key)).map(([key]) => key);
  }
}
