import {
  FORMAT_VERSION,
  NEWEST_FORMAT_VERSION,
  OWN,
  type Fact,
  type Facts,
  type TypeRef,
} from "../../runtime/descriptor.js";
import type { Node } from "../compiler/syntax.js";
import { isLocal, mayBeBuildable, parserOf } from "./construction.js";
import type { FileContext } from "./context.js";
import type { Demand, Inlet, Use } from "./demands.js";
import { MarkerLinks } from "./marker-links.js";
import type { ClassLink } from "./result.js";
import type { DeclaredClass } from "./type-reader.js";
import { argsOf, headOf, isCollection } from "./type-refs.js";

/** The facts and links of one descriptor or token, gathered while its types are read. */
export class Draft {
  readonly links: ClassLink[] = [];
  /** A link is to a local class, and may mean another class each time. */
  hasLocalLink: boolean = false;
  /** The oldest format that can hold what has been noted. */
  version: number = FORMAT_VERSION;
  readonly markerLinks: MarkerLinks;
  readonly #facts: Map<string, Fact> = new Map();
  readonly #described: Set<string> = new Set();

  constructor(
    readonly context: FileContext,
    /** The class or the call. */
    readonly site: Node,
  ) {
    this.markerLinks = new MarkerLinks(context, this.links);
  }

  /** Sorted, so that the order of reading does not show. */
  facts(): { facts?: Facts } {
    const entries = [...this.#facts].sort(([a], [b]) => (a < b ? -1 : 1));
    return entries.length ? { facts: Object.fromEntries(entries) } : {};
  }

  /** Notes a type that is written without its facts. */
  mention(ref: TypeRef): TypeRef {
    this.#noteFormat(ref);
    argsOf(ref).forEach((arg) => this.mention(arg));
    return ref;
  }

  /** Notes all that is known of a type that a value has. */
  describe(ref: TypeRef): TypeRef {
    const id = headOf(ref);
    this.#noteFormat(ref);
    if (typeof id === "string" && !this.#described.has(id)) {
      this.#described.add(id);
      const fact = this.context.program.facts.factOf(id);
      this.#note(id, fact);
      fact.supers?.forEach((parent) => this.describe(parent));
    }
    argsOf(ref).forEach((arg) => this.describe(arg));
    return ref;
  }

  /** Notes what it takes to look for a type. Its own supertypes play no part in that. */
  ask(ref: TypeRef): TypeRef {
    const id = headOf(ref);
    this.#noteFormat(ref);
    if (id === "#Extends") return this.ask(argsOf(ref)[0]);
    if (isCollection(ref) || id === "|" || id === "&")
      return [id as string, ...argsOf(ref).map((arg) => this.ask(arg))];
    if (typeof id === "string") {
      const { variance } = this.context.program.facts.factOf(id);
      this.#note(id, variance ? { variance } : {});
    }
    argsOf(ref).forEach((arg) => this.describe(arg));
    return ref;
  }

  /** Links the classes that the runtime may need in order to make a `ref`. `written` may mention them. */
  provide(ref: TypeRef, use: Use, written?: Node): void {
    this.#meet(this.context.demands.of(ref, use), written);
  }

  /** As `provide`, for what a generic class may need of its type arguments. */
  provideArguments(ref: TypeRef, inlet: Inlet, written?: Node): void {
    this.#meet(this.context.demands.ofArguments(ref, inlet), written);
  }

  /** It returns whether the file can reach the class. */
  link({ id, symbol, declaration }: DeclaredClass, written?: Node): boolean {
    const { program, linker } = this.context;
    if (this.links.some((link) => link.id === id)) return true;
    const path =
      linker.pathTo(symbol, declaration, this.site, written) ??
      (this.#hasMarkerAlias(written) ? linker.directPathTo(declaration) : undefined);
    if (path) this.links.push({ id, path });
    this.hasLocalLink ||= !!path && isLocal(program, declaration);
    return !!path;
  }

  /** Whether an annotation is such as `Log`, for `Component<Logger>`. Whoever writes that has no import of the class. */
  #hasMarkerAlias(written: Node | undefined): boolean {
    const { syntax, recognizer } = this.context.program;
    const isParameter = syntax.is(written?.parent, "Parameter");
    return isParameter && recognizer.decoratorsOf(written!.parent).some(({ alias }) => alias);
  }

  #noteFormat(ref: TypeRef): void {
    if (ref === `${OWN}Secret`) this.version = NEWEST_FORMAT_VERSION;
  }

  #meet(demands: readonly Demand[], written: Node | undefined): void {
    const { program } = this.context;
    for (const [type, use] of demands) {
      const found = program.types.classOf(type);
      if (use !== "value") {
        if (use === "component" && found && mayBeBuildable(program, found)) this.link(found, written);
        this.markerLinks.link(type, written);
      } else if (found && found.id !== "URL") {
        const parse = parserOf(program, found);
        if (parse && this.link(found, written)) this.#note(found.id, { parse });
      }
    }
  }

  #note(id: string, fact: Fact): void {
    if (Object.keys(fact).length) this.#facts.set(id, { ...this.#facts.get(id), ...fact });
  }
}
