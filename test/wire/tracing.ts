// What the random programs record, and how they are made to fail. The System's app and the wired one each have a copy.

export const trace: string[] = [];
/** The same as `trace`, with the objects themselves. */
export const notes: [what: string, ...values: unknown[]][] = [];
let steps = 0;
let failing = -1;
let instances = 0;

/** The step with this number will throw. */
export function reset(position: number): void {
  trace.length = notes.length = steps = instances = 0;
  failing = position;
}

export function stepCount(): number {
  return steps;
}

export function label(name: string): string {
  return `${name}#${++instances}`;
}

export function show(value: unknown): string {
  if (value instanceof Map || value instanceof Set) return `${value.constructor.name}${show([...value])}`;
  if (Array.isArray(value)) return `[${value.map(show)}]`;
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || !value) return `${typeof value} ${value}`;
  const { id, code, issues, errors, message } = value as Record<string, unknown>;
  if (id) return String(id);
  if (value instanceof Error) return `${value.name} ${code ?? message}${show(issues ?? errors ?? [])}`;
  const fields = Object.entries(value).filter(([key]) => key !== "properties");
  return `${value.constructor.name}{${fields.map(([key, field]) => `${key}=${show(field)}`)}}`;
}

export function note(what: string, ...values: unknown[]): void {
  notes.push([what, ...values]);
  trace.push(`${what} ${values.map(show).join(" ")}`);
}

/** A place where users' code runs, and may throw. */
export function step(what: string, ...values: unknown[]): void {
  note(what, ...values);
  if (steps++ !== failing) return;
  const error = new Error(`failed at ${what}`);
  note("failing", error, ...values);
  throw error;
}

/** Takes some turns of the event loop, so that producers finish in an order that does not depend on microtasks. */
export async function pause(turns: number): Promise<void> {
  while (turns-- > 0) await new Promise((resolve) => setImmediate(resolve));
}

/** Notes the result or the error, and does not wait for a promise. */
export function attempt(what: string, call: () => unknown): void {
  try {
    const result = call();
    if (result instanceof Promise) void attemptAsync(what, () => result);
    else note(what, result);
  } catch (error) {
    note(`${what} threw`, error);
  }
}

export async function attemptAsync(what: string, call: () => unknown): Promise<void> {
  try {
    note(what, await call());
  } catch (error) {
    note(`${what} threw`, error);
  }
}
