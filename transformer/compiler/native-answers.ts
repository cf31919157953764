import type * as Ast from "typescript-7/ast";
import type * as Sync from "typescript-7/sync";
import { memoize } from "./compiler.js";
import type { Node } from "./syntax.js";

export const theirNode = (node: Node): Ast.Node => node as unknown as Ast.Node;

/** The requests of a batch are the arguments of one call, and so must fit on the stack. */
const BATCH_SIZE = 5000;

/** Each question to TypeScript 7 is a round trip. These are the frequent ones, kept, and asked in bulk where possible. */
export class NativeAnswers {
  readonly #sync: typeof Sync;
  readonly #api: Sync.API;
  readonly #checker: Sync.Checker;
  readonly #symbols: Map<Node, Sync.Symbol | undefined> = new Map();
  readonly #types: Map<Node, Sync.Type> = new Map();
  readonly #aliased: Map<Sync.Symbol, Sync.Symbol> = new Map();
  readonly #typeArguments: Map<Sync.Type, readonly Sync.Type[]> = new Map();
  readonly #valueTypes: Map<Sync.Symbol, Sync.Type> = new Map();
  readonly #callSignatures: Map<Sync.Type, readonly Sync.Signature[]> = new Map();

  constructor(sync: typeof Sync, api: Sync.API, checker: Sync.Checker) {
    this.#sync = sync;
    this.#api = api;
    this.#checker = checker;
  }

  readonly symbolAt: (node: Node) => Sync.Symbol | undefined = memoize(
    (node) => this.#checker.getSymbolAtLocation(theirNode(node)),
    this.#symbols,
  );

  readonly typeAt: (node: Node) => Sync.Type = memoize(
    (node) => this.#checker.getTypeAtLocation(theirNode(node)),
    this.#types,
  );

  readonly typeArgumentsOf: (type: Sync.Type) => readonly Sync.Type[] = memoize(
    (type) => this.#checker.getTypeArguments(type as Sync.TypeReference),
    this.#typeArguments,
  );

  readonly typeOfValue: (symbol: Sync.Symbol) => Sync.Type = memoize(
    (symbol) => this.#checker.getTypeOfSymbol(symbol),
    this.#valueTypes,
  );

  readonly callSignaturesOf: (type: Sync.Type) => readonly Sync.Signature[] = memoize(
    (type) => this.#checker.getSignaturesOfType(type, this.#sync.SignatureKind.Call),
    this.#callSignatures,
  );

  readonly #follow: (alias: Sync.Symbol) => Sync.Symbol = memoize(
    (alias) => this.#checker.getAliasedSymbol(alias),
    this.#aliased,
  );

  /** With imports and re-exports followed. */
  resolved(symbol: Sync.Symbol | undefined): Sync.Symbol | undefined {
    return this.#isAlias(symbol) ? this.#follow(symbol) : symbol;
  }

  prepare(symbolsAt: readonly Node[], typesAt: readonly Node[]): void {
    const checker = this.#checker;
    this.#fill(this.#symbols, symbolsAt, (nodes) => checker.getSymbolAtLocation(nodes.map(theirNode)));
    const aliases = symbolsAt.map(this.symbolAt).filter((symbol) => this.#isAlias(symbol));
    this.#fill(this.#aliased, aliases, (all) => this.#each(all, (alias) => checker.getAliasedSymbol.gen(alias)));
    this.#fill(this.#types, typesAt, (nodes) => checker.getTypeAtLocation(nodes.map(theirNode)));
  }

  /** Asks what these types are made of. The compiler's client keeps the answers that no map here does. */
  prepareParts(types: readonly Sync.Type[]): void {
    const checker = this.#checker;
    const { SignatureKind } = this.#sync;
    const objects = [...new Set(types)].filter((type) => type.isObjectType());
    const references = objects.filter((type) => type.isTypeReference());
    this.#each(objects, (type) => type.getSymbol.gen());
    const targets = [...new Set(this.#each(references, (type) => type.getTarget.gen()))];
    this.#each(targets, (target) => target.getLocalTypeParameters.gen());
    this.#fill(this.#typeArguments, references, (all) =>
      this.#each(all, (type) => checker.getTypeArguments.gen(type as Sync.TypeReference)),
    );
    const anonymous = objects.filter((type) => !type.isTypeReference() && !type.isClassOrInterface());
    this.#fill(this.#callSignatures, anonymous, (all) =>
      this.#each(all, (type) => checker.getSignaturesOfType.gen(type, SignatureKind.Call)),
    );
    const parameters = this.#each(anonymous.flatMap(this.callSignaturesOf), (signature) =>
      signature.getParameters.gen(),
    );
    this.#fill(this.#valueTypes, parameters.flat(), (symbols) => checker.getTypeOfSymbol(symbols));
  }

  #isAlias(symbol: Sync.Symbol | undefined): symbol is Sync.Symbol {
    return !!symbol && (symbol.flags & this.#sync.SymbolFlags.Alias) !== 0;
  }

  #fill<K, V>(answers: Map<K, V>, keys: readonly K[], ask: (keys: K[]) => readonly V[]): void {
    const open = [...new Set(keys)].filter((key) => !answers.has(key));
    if (open.length) ask(open).forEach((answer, index) => answers.set(open[index], answer));
  }

  /** Asks one question about each key, in few round trips. */
  #each<K, V>(keys: readonly K[], ask: (key: K) => Generator<unknown, V, never>): V[] {
    const answers: V[] = [];
    for (let start = 0; start < keys.length; start += BATCH_SIZE) {
      const requests = keys.slice(start, start + BATCH_SIZE).map(ask) as Sync.APIRequestGenerator[];
      answers.push(...(this.#api.batch(...requests) as V[]));
    }
    return answers;
  }
}
