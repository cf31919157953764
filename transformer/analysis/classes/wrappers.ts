import { OWN } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import type { LayerEdit, Span } from "../result.js";

function isAnnotation({ compiler, types }: ProgramContext, decorator: Node): boolean {
  const shape = compiler.shapeOf(compiler.typeAt(decorator.expression!));
  return shape.kind === "named" && types.idOf(shape.symbol) === `${OWN}Annotation`;
}

/** The decorators of a class that stay in the output. */
function foreignDecorators({ syntax, recognizer }: ProgramContext, declaration: Node): Node[] {
  const ours = recognizer.decoratorsOf(declaration).map(({ node }) => node);
  return (declaration.modifiers ?? []).filter((node) => syntax.is(node, "Decorator") && !ours.includes(node));
}

/** Whether a decorator may put another class or a function in the place of the class. No type rules that out. */
export function mayBeWrapped(program: ProgramContext, declaration: Node): boolean {
  return foreignDecorators(program, declaration).some((decorator) => !isAnnotation(program, decorator));
}

/** The edit that lets the runtime see through a class's decorators, if it needs one. `index` numbers the file's classes. */
export function readLayers(program: ProgramContext, declaration: Node, index: number): LayerEdit | undefined {
  const decorators = foreignDecorators(program, declaration);
  const annotations = decorators.filter((decorator) => isAnnotation(program, decorator));
  const wrappers = decorators.filter((decorator) => !annotations.includes(decorator));
  const spanOf = (node: Node): Span => ({ start: node.getStart(), end: node.end });
  if (!wrappers.length) return undefined;
  return { variable: `__pixieLayers${index}`, wrappers: wrappers.map(spanOf), annotations: annotations.map(spanOf) };
}
