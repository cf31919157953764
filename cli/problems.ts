import { append } from "../runtime/plan/lists.js";
import { messageOf, type PixieError } from "../runtime/errors.js";
import type { Configuration } from "../runtime/node/configuration.js";
import type { Entry } from "../runtime/node/entries.js";
import { isDeclaration } from "../runtime/node/combining/overrides.js";
import { pathIn } from "../runtime/node/reading/sources.js";
import type { Plan } from "../runtime/plan/steps.js";
import { HIDDEN, holdsSecret, redactor } from "./secrets.js";
import { shorten } from "./terminal.js";

/** One problem, as `--json` prints it. It holds no secret. */
export interface Problem {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly remedy?: string;
  /** The file and line, or the variable. */
  readonly origin?: string;
  readonly file?: string;
  readonly line?: number;
  readonly component?: string;
  readonly property?: string;
  /** The line itself. */
  readonly excerpt?: string;
}

const MAX_EXCERPT = 160;
const MAX_MESSAGE = 2000;
const MAX_CAUSES = 5;

/** By shape, since the user's classes may have another copy of the runtime. */
function isOurs(error: unknown): error is PixieError {
  const { code, remedy } = Object(error) as Partial<PixieError>;
  return typeof code === "string" && typeof remedy === "string";
}

/** The message without the origin and the remedy, which are shown apart from it. */
function statementOf({ message, origin, remedy }: PixieError): string {
  const start = origin && message.startsWith(`${origin}: `) ? origin.length + 2 : 0;
  return message.slice(start, message.endsWith(`. ${remedy}`) ? -remedy.length - 2 : undefined);
}

function withCauses(thrown: unknown): string {
  const messages: string[] = [];
  for (let step = thrown; messages.length < MAX_CAUSES; step = (step as Error).cause) {
    // A refused connection to a host with several addresses has no message but those of its attempts.
    messages.push(messageOf(step) || (step instanceof AggregateError ? step.errors.map(messageOf).join("; ") : ""));
    if ((step as Error | undefined)?.cause === undefined) break;
  }
  return messages.join("; caused by: ");
}

/** The innermost place of a stack trace that is in a file. */
function whereThrown(thrown: unknown): string | undefined {
  const { stack } = Object(thrown) as Error;
  return /^ +at (?:.*\(|async )?((?:file:|\/|[a-z]:\\).*:\d+):\d+\)?$/im.exec(String(stack))?.[1];
}

/** Turns errors into problems that point at the line of the configuration. */
export class Problems {
  readonly redact: (text: string) => string;
  readonly #plan: Plan;
  readonly #sources: readonly string[];
  readonly #byOrigin: Map<string, Entry[]> = new Map();
  /** By origin and key, since a line of JSON may hold many. */
  readonly #byKey: Map<string, Entry> = new Map();
  readonly #declarations: Map<string | undefined, Entry | undefined> = new Map();

  constructor({ entries, strays }: Configuration, plan: Plan, sources: readonly string[]) {
    this.#plan = plan;
    this.#sources = sources;
    for (const { name, named, declaration } of plan.components)
      if (named) this.#declarations.set(name.toLowerCase(), declaration as Entry | undefined);
    this.redact = redactor(entries);
    for (const entry of [...entries, ...strays]) {
      append(this.#byOrigin, entry.origin, entry);
      this.#byKey.set(`${entry.origin}\n${entry.key.toLowerCase()}`, entry);
    }
  }

  /** In the order of the sources and their lines. */
  list(errors: readonly unknown[], warnings: readonly unknown[]): Problem[] {
    const problems = [
      ...errors.map((error) => this.describe(error)),
      ...warnings.map((warning): Problem => ({ ...this.describe(warning), severity: "warning" })),
    ];
    const positions = new Map(this.#sources.map((source, position) => [pathIn(source), position]));
    const positionOf = ({ origin, file }: Problem): number =>
      this.#byOrigin.get(origin!)?.[0].source.position ?? positions.get(file!) ?? this.#sources.length + 1;
    return problems.sort((a, b) => positionOf(a) - positionOf(b) || (a.line ?? 0) - (b.line ?? 0));
  }

  /** `culprit` is the component that was being built, if the error does not say. */
  describe(error: unknown, culprit?: string): Problem {
    if (!isOurs(error)) {
      const where = whereThrown(error);
      return {
        severity: "error",
        code: "COMPONENT_FAILED",
        message: (culprit ? `${culprit}: ` : "") + shorten(this.redact(withCauses(error)), MAX_MESSAGE),
        remedy: where && `See ${where}, where it was thrown.`,
        ...this.#locate(this.#declarationOf(culprit)),
        component: culprit,
      };
    }
    const { code, origin, component, property, cause } = error;
    const entry = origin === undefined ? this.#declarationOf(component) : this.#entryAt(origin, property, component);
    // An error with a cause quotes it, and the cause is the user's.
    const clean = (text: string): string => shorten(cause === undefined ? text : this.redact(text), MAX_MESSAGE);
    return {
      severity: "error",
      code,
      message: clean(statementOf(error)),
      remedy: clean(error.remedy),
      ...(entry ? this.#locate(entry) : this.#parseOrigin(origin)),
      component,
      property: property && shorten(property, MAX_MESSAGE),
    };
  }

  #declarationOf(name: string | undefined): Entry | undefined {
    return this.#declarations.get(name?.toLowerCase());
  }

  #entryAt(origin: string, property?: string, component?: string): Entry | undefined {
    const entries = this.#byOrigin.get(origin);
    if (entries?.length === 1) return entries[0];
    const [own, declaration] = [property, component].map((key) => this.#byKey.get(`${origin}\n${key?.toLowerCase()}`));
    return own ?? declaration;
  }

  #parseOrigin(origin: string | undefined): Partial<Problem> {
    if (origin === undefined || origin.startsWith("--")) return { origin };
    const [, file = origin, line] = /^([^]*):(\d+)$/.exec(origin) ?? [];
    return { origin, file, line: line ? Number(line) : undefined };
  }

  #locate(entry: Entry | undefined): Partial<Problem> {
    if (!entry) return {};
    const { origin, file, line, written } = entry;
    // The value of a key that nothing takes may be a misplaced secret.
    const isShown = (this.#plan.used.has(entry) || isDeclaration(entry)) && !holdsSecret(entry);
    const text =
      written[0].slice(0, MAX_EXCERPT) + (isShown || !written[1] ? written[1].slice(0, MAX_EXCERPT + 1) : HIDDEN);
    return { origin, file, line, excerpt: shorten(text.replace(/\s*[\r\n]\s*/g, " "), MAX_EXCERPT) };
  }
}
