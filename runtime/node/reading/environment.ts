import type { Entry, Source } from "../entries.js";

/** The rest of a name that has the prefix, in any case. */
function withoutPrefix(name: string, prefix: string): string | undefined {
  return name.slice(0, prefix.length).toLowerCase() === prefix.toLowerCase() ? name.slice(prefix.length) : undefined;
}

/** The entries that may set a property. A line of a `.env` file needs the prefix for that, and loses it here. */
export function applyPrefix(entries: readonly Entry[], prefix: string = ""): Entry[] {
  return entries.filter((entry) => {
    if (entry.source.format !== "env") return true;
    const key = withoutPrefix(entry.key, prefix);
    if (key !== undefined) entry.key = key;
    return key !== undefined;
  });
}

/** The variables of the process that have the prefix. They are sorted, since their order differs between launchers. */
export function readEnvironment(prefix: string, position: number): Entry[] {
  const source: Source = { format: "environment", path: "environment", base: process.cwd(), position };
  return Object.keys(process.env)
    .sort()
    .flatMap((variable): Entry[] => {
      const key = withoutPrefix(variable, prefix);
      if (key === undefined) return [];
      const value = process.env[variable]!;
      return [
        {
          kind: "property",
          key,
          value,
          variable,
          origin: variable,
          source,
          written: [`${variable}=`, value],
          isVerbatim: true,
          ifUnused: "warn",
        },
      ];
    });
}
