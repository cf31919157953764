import type * as Sync from "typescript-7/sync";
import type { CheckerType, Compiler, Layout } from "../../../compiler/compiler.js";
import { nativeCompiler, type NativeTypeScript } from "../../../compiler/native.js";
import { SetupError, UPGRADE } from "../installation.js";

/** Gives this project's objects the methods of 7.1 that the adapter calls. */
function complete({ sync }: NativeTypeScript, { checker }: Sync.Project): void {
  const types = Object.getPrototypeOf(checker.getAnyType()) as { isTupleTypeTarget?(this: Sync.ObjectType): boolean };
  types.isTupleTypeTarget ??= function () {
    return (this.objectFlags & sync.ObjectFlags.Tuple) !== 0;
  };

  const completed = (signature: Sync.Signature | undefined): Sync.Signature | undefined =>
    signature && Object.assign(signature, { getReturnType: () => checker.getReturnTypeOfSignature(signature) });
  const original = Object.getPrototypeOf(checker) as Sync.Checker;
  Object.assign(checker, {
    getSignaturesOfType: (type: Sync.Type, kind: Sync.SignatureKind) =>
      original.getSignaturesOfType.call(checker, type, kind).map(completed),
    getSignatureFromDeclaration: (node: never) => completed(original.getSignatureFromDeclaration.call(checker, node)),
    getResolvedSignature: (node: never) => completed(original.getResolvedSignature.call(checker, node)),
  });
}

/** The type of the value that `then` passes on, if the type has such a method. */
function promisedBy(compiler: Compiler, type: CheckerType): CheckerType | undefined {
  const firstParameterOf = (callable: CheckerType): CheckerType | undefined =>
    compiler.signaturesOf(compiler.nonNullable(callable), "call").at(0)?.parameterTypes().at(0);
  const then = compiler.propertyOf(type, "then");
  const callback = then && firstParameterOf(compiler.typeOfValue(then));
  return callback && firstParameterOf(callback);
}

/** 7.0 can neither await a type nor make a union, so the result must be a type that is already at hand. */
function awaited(compiler: Compiler, type: CheckerType): CheckerType {
  const membersOf = (of: CheckerType): readonly CheckerType[] => {
    const shape = compiler.shapeOf(of);
    return shape.kind === "union" ? shape.members : [of];
  };
  const results = membersOf(type).map((member) => {
    const promised = promisedBy(compiler, member);
    return promised && promised !== member ? awaited(compiler, promised) : member;
  });
  const wanted = new Set(results.flatMap(membersOf));
  const isWanted = (candidate: CheckerType): boolean =>
    membersOf(candidate).length === wanted.size && membersOf(candidate).every((member) => wanted.has(member));
  const found = [type, ...results].find(isWanted);
  if (found) return found;
  throw new SetupError(`TypeScript 7.0 cannot tell pixie-ts what ${compiler.show(type)} is once awaited. ${UPGRADE}`);
}

/** The compiler interface over a project of TypeScript 7.0, which has no batches of questions. */
export function sevenZeroCompiler(
  modules: NativeTypeScript,
  project: Sync.Project,
  layout: Layout,
  parse: Compiler["parse"],
): Compiler {
  complete(modules, project);
  const compiler: Compiler = {
    // The adapter needs the API only for the methods that are replaced below.
    ...nativeCompiler(modules, undefined as never, project, layout),
    parse,
    prepare() {},
    anticipate() {},
    awaited: (type) => awaited(compiler, type),
  };
  return compiler;
}
