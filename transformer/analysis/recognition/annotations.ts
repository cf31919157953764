import type { Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";

// The checker erases an alias that is just its type argument, so that ours are found by following the syntax.

/** A type as written, with what is given for the type parameters of the alias that it stands in. */
export interface Written {
  readonly node: Node;
  readonly given: ReadonlyMap<Node, Written>;
  /** The aliases that were followed to reach it. */
  readonly aliases: readonly Node[];
  /** The reference in the holder's own annotation that led to the first of those. */
  readonly entry?: Node;
}

export function inSource(node: Node): Written {
  return { node, given: new Map(), aliases: [] };
}

export function argumentsOf(reference: Written): Written[] {
  return [...(reference.node.typeArguments ?? [])].map((node) => ({ ...reference, node }));
}

export function declarationsAt(compiler: Compiler, reference: Node): readonly Node[] {
  const name = compiler.syntax.referenceOf(reference);
  const symbol = name && compiler.symbolAt(name);
  return symbol ? compiler.declarationsOf(symbol) : [];
}

/** What stands for a type parameter of an alias. Any other type is itself. */
export function substitute(compiler: Compiler, written: Written): Written {
  const node = compiler.syntax.unwrap(written.node);
  const isBare = written.given.size && !node.typeArguments;
  const argument = isBare && written.given.get(declarationsAt(compiler, node)[0]);
  return argument ? substitute(compiler, argument) : { ...written, node };
}

/** What a reference stands for, if it is to an alias. */
export function followAlias(compiler: Compiler, reference: Written): Written | undefined {
  const { syntax } = compiler;
  const { node, aliases, entry = node } = reference;
  const alias = declarationsAt(compiler, node).find((declaration) => syntax.is(declaration, "TypeAliasDeclaration"));
  if (!alias || aliases.includes(alias)) return undefined;
  const args = argumentsOf(reference);
  const given = new Map<Node, Written>();
  const inside = { aliases: [...aliases, alias], entry };
  for (const [index, parameter] of [...(alias.typeParameters ?? [])].entries()) {
    const fallback = syntax.defaultOf(parameter);
    const argument = args[index] ?? (fallback && { ...inside, node: fallback, given: new Map(given) });
    if (argument) given.set(parameter, argument);
  }
  return { ...inside, node: alias.type!, given };
}
