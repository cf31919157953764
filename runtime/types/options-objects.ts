import type { Producer } from "./class-model.js";

/** The arguments of a producer, from one value for each of its parameters. The members of options become objects. */
export function groupArguments<T>({ grouping }: Producer, values: readonly T[]): readonly (T | Record<string, T>)[] {
  if (!grouping) return values;
  let next = 0;
  return grouping.map((entry) => {
    if (!Array.isArray(entry)) return values[next++];
    const options: Record<string, T> = {};
    for (const { member } of entry) options[member!] = values[next++];
    return options;
  });
}
