import {
  FORMAT_VERSION,
  FUNCTIONS_FORMAT_VERSION,
  LAYERS,
  LIFETIMES,
  LIFETIMES_FORMAT_VERSION,
  OWN,
  PRODUCED,
  SECRET_FORMAT_VERSION,
  type Fact,
  type Facts,
  type TypeRef,
} from "../../runtime/descriptor.js";
import { readType } from "../../runtime/types/type.js";
import type { Node } from "../compiler/syntax.js";
import { isLikeClass, isLocal, obstacleOf, parserOf } from "./classes/construction.js";
import type { FileContext } from "./context.js";
import type { Demand, Inlet, Use } from "./links/demands.js";
import { SCOPE, isDeferred } from "./types/lifetime-refs.js";
import { RESULT_OF, asResult, functionBehind, producerIn, soughtFor } from "./types/sought.js";
import type { TopFunction } from "./recognition/top-functions.js";
import type { ClassLink } from "./result.js";
import { SideLinks } from "./links/side-links.js";
import type { DeclaredClass } from "./types/type-reader.js";
import { argsOf, headOf, isCollection } from "./types/type-refs.js";
import { mayBeWrapped } from "./classes/wrappers.js";

/** The facts and links of one descriptor or token, gathered while its types are read. */
export class Draft {
  readonly links: ClassLink[] = [];
  /** A link is to a local class, and may mean another class each time. */
  hasLocalLink: boolean = false;
  /** The oldest format that can hold what has been noted. */
  version: number = FORMAT_VERSION;
  readonly sideLinks: SideLinks;
  readonly #facts: Map<string, Fact> = new Map();
  readonly #described: Set<string> = new Set();

  constructor(
    readonly context: FileContext,
    /** The class or the call. For a function, its file. */
    readonly site: Node,
  ) {
    this.sideLinks = new SideLinks(context, site, this.links);
  }

  /** Sorted, so that the order of reading does not show. */
  facts(): { facts?: Facts } {
    const entries = [...this.#facts].sort(([a], [b]) => (a < b ? -1 : 1));
    return entries.length ? { facts: Object.fromEntries(entries) } : {};
  }

  needVersion(version: number): void {
    this.version = Math.max(this.version, version);
  }

  /** Links the code for lifetimes, which a runtime of an older format does not have. */
  needLifetimes(): void {
    this.needVersion(LIFETIMES_FORMAT_VERSION);
    if (this.links.some(({ id }) => id === LIFETIMES)) return;
    const path = this.context.linker.pathToOwn(LIFETIMES);
    if (path) this.links.push({ id: LIFETIMES, path });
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

  /** Notes what it takes to look for a type, and returns what to look for. Its own supertypes play no part in that. */
  ask(stated: TypeRef, written: Node | undefined): TypeRef {
    const { program } = this.context;
    const ref = asResult(program, stated, written) ?? stated;
    const id = headOf(ref);
    this.#noteFormat(ref);
    if (isDeferred(ref)) {
      const [result, ...args] = argsOf(ref);
      return [id as string, this.#askResult(result, written), ...args.map((arg) => this.describe(arg))];
    }
    if (id === "#Extends") return this.ask(argsOf(ref)[0], written);
    if (isCollection(ref) || id === "|" || id === "&")
      return [id as string, ...argsOf(ref).map((arg) => this.ask(arg, written))];
    const sought = soughtFor(program, ref);
    for (const name of headOf(sought) === "|" ? argsOf(sought) : [sought]) this.#askExactly(name);
    const found = functionBehind(program, ref) ? undefined : producerIn(program, written, ref);
    if (!found) return sought;
    this.needVersion(FUNCTIONS_FORMAT_VERSION);
    return [RESULT_OF, sought, program.results.idOf(found)];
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
  link({ id, declaration }: DeclaredClass, written?: Node): boolean {
    const { program, linker } = this.context;
    if (this.links.some((link) => link.id === id)) return true;
    const path =
      linker.pathTo(declaration, this.site, written) ??
      (this.#isWrittenElsewhere(written) ? linker.directPathTo(declaration) : undefined);
    // Within its own body, the name of a class may mean the class as it was before its decorators ran.
    const isInside = !!program.syntax.ancestor(this.site, (node) => node === declaration);
    if (path)
      this.links.push({ id, path: isInside && mayBeWrapped(program, declaration) ? [...path, LAYERS, "0"] : path });
    this.hasLocalLink ||= !!path && isLocal(program, declaration);
    return !!path;
  }

  /**
   * Whether an annotation is that of a member, or is such as `Dependencies["log"]`, or `Log` for `Component<Logger>`.
   * Whoever takes one of those has no import of the class.
   */
  #isWrittenElsewhere(written: Node | undefined): boolean {
    const { syntax, recognizer, results } = this.context.program;
    if (!written) return false;
    const holder = written.parent;
    if (syntax.isProperty(holder)) return true;
    if (syntax.is(holder, "Parameter") && recognizer.decoratorsOf(holder).some(({ alias }) => alias)) return true;
    let namesMember = false;
    syntax.walk(written, (node) => !(namesMember ||= !!results.annotationBehind(node)));
    return namesMember;
  }

  /** Notes that the runtime cannot build a class unless that has a descriptor. */
  leaveUnlinked({ id }: DeclaredClass): void {
    this.#note(id, { unlinked: "unknown" });
  }

  #askExactly(ref: TypeRef): void {
    const id = headOf(ref);
    if (typeof id === "string") {
      const { variance } = this.context.program.facts.factOf(id);
      this.#note(id, variance ? { variance } : {});
    }
    argsOf(ref).forEach((arg) => this.describe(arg));
  }

  #askResult(ref: TypeRef, written: Node | undefined): TypeRef {
    const id = headOf(ref);
    return id === "Promise" || id === SCOPE ? [id, this.#askResult(argsOf(ref)[0], written)] : this.ask(ref, written);
  }

  #noteFormat(ref: TypeRef): void {
    if (isDeferred(ref)) this.needLifetimes();
    else if (ref === `${OWN}Secret`) this.needVersion(SECRET_FORMAT_VERSION);
  }

  #meet(demands: readonly Demand[], written: Node | undefined): void {
    const { program } = this.context;
    for (const [type, use] of demands) {
      const found = program.types.classOf(type);
      if (use === "search") this.sideLinks.linkKnownBy(type, written);
      else if (use === "component") {
        const producer = functionBehind(program, type);
        const unlinked = producer ? this.#linkFunction(type, producer, written) : this.#linkComponent(type, written);
        const named = headOf(type) === "|" || headOf(type) === RESULT_OF ? argsOf(type)[0] : type;
        if (unlinked) this.#note(headOf(named) as string, { unlinked });
        this.sideLinks.linkKnownBy(type, written);
      } else if (found && found.id !== "URL") {
        const parse = parserOf(program, found);
        if (parse && this.link(found, written)) this.#note(found.id, { parse });
      }
    }
  }

  /** Links the function that produces a type, or returns why it cannot be called for that. */
  #linkFunction(type: TypeRef, found: TopFunction, written: Node | undefined): Fact["unlinked"] {
    const { program, linker } = this.context;
    const { declaration } = found;
    if (!program.results.isProducer(found)) return "unmarked";
    // Its own module is found without the checker, and brings in no barrel.
    const path =
      linker.sourcePathTo(declaration) ??
      linker.pathTo(declaration, this.site, written) ??
      linker.directPathTo(declaration);
    if (!path) return "unreachable";
    const { resultOf, key } = readType(type, {});
    const id = PRODUCED + (resultOf ?? key);
    if (!this.links.some((link) => link.id === id)) this.links.push({ id, path });
    if (declaration.getSourceFile().isDeclarationFile) this.sideLinks.linkMarkedFunction(path);
    return undefined;
  }

  /** Links the class of a type, or returns why something that looks like a class cannot be auto-created. */
  #linkComponent(type: TypeRef, written: Node | undefined): Fact["unlinked"] {
    const { program } = this.context;
    const found = program.types.classOf(type);
    if (!found) return isLikeClass(program, type) ? "not-a-class" : undefined;
    return obstacleOf(program, found) ?? (this.link(found, written) ? undefined : "unreachable");
  }

  #note(id: string, fact: Fact): void {
    if (Object.keys(fact).length) this.#facts.set(id, { ...this.#facts.get(id), ...fact });
  }
}
