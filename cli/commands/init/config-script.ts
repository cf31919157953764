import type { Compiler } from "../../../transformer/compiler/compiler.js";
import type { Node, NodeList, SourceFile, Syntax } from "../../../transformer/compiler/syntax.js";
import type { TextFile } from "./files.js";
import { insertFirst, lineEndOf } from "./insertion.js";

export type Parser = Pick<Compiler, "parse" | "syntax">;

/** The fields of a node that only this file reads. Every version of TypeScript has them. */
interface ScriptNode extends Node {
  readonly properties?: NodeList;
  readonly declarationList?: { readonly declarations: NodeList };
}

/** The name under which a plugin is imported. */
const PLUGIN = "pixie";

/** A tool's configuration file, such as `vite.config.ts`. An edit gives `undefined` unless its effect is certain. */
export class ConfigScript {
  readonly #syntax: Syntax;
  readonly #tree: SourceFile;
  readonly #text: string;

  constructor({ path, text }: TextFile, parser: Parser) {
    this.#syntax = parser.syntax;
    this.#tree = parser.parse(path, text);
    this.#text = text;
  }

  /** With the plugin of `module` imported, and first in the list `key`. */
  withPlugin(key: string, module: string): string | undefined {
    const object = this.#exportedObject();
    if (!object || new RegExp(`\\b${PLUGIN}\\b(?!-)`).test(this.#text)) return undefined;
    const property = this.#property(object, key);
    const list = property?.initializer;
    let text: string | undefined;
    if (!property) text = this.withProperty(key, `[${PLUGIN}()]`);
    else if (list?.elements) text = insertFirst(this.#text, list.getStart(), `${PLUGIN}()`, list.elements.length > 0);
    return text && this.#withImport(text, module);
  }

  /** With one more property, which it does not have yet. */
  withProperty(key: string, value: string): string | undefined {
    const object = this.#exportedObject();
    if (!object || this.#property(object, key)) return undefined;
    const member = `${key}: ${this.#inOwnQuotes(value)}`;
    return insertFirst(this.#text, object.getStart(), member, object.properties!.length > 0);
  }

  #property(object: ScriptNode, key: string): Node | undefined {
    return [...object.properties!].findLast((property) => this.#syntax.nameOf(property) === key);
  }

  #commonJsExport(): Node | undefined {
    const assignments = [...this.#tree.statements].flatMap(({ expression }) => expression ?? []);
    return assignments.findLast(({ left }) => left && this.#sourceOf(left) === "module.exports")?.right;
  }

  /** The object literal that the file exports, unless a spread or a computed name may hide a property. */
  #exportedObject(): ScriptNode | undefined {
    const assignment = [...this.#tree.statements].find((statement) => this.#syntax.is(statement, "ExportAssignment"));
    const object = this.#objectBehind(assignment?.expression ?? this.#commonJsExport());
    return object && [...object.properties!].every((each) => this.#syntax.nameOf(each)) ? object : undefined;
  }

  #objectBehind(node: ScriptNode | undefined): ScriptNode | undefined {
    const syntax = this.#syntax;
    if (!node || node.properties) return node;
    if (syntax.is(node, "Identifier")) return this.#objectBehind(this.#valueOf(node.text!));
    if (syntax.is(node, "ArrowFunction")) return this.#objectBehind(node.body);
    if (syntax.is(node, "CallExpression"))
      return node.expression!.text === "defineConfig" ? this.#objectBehind(node.arguments![0]) : undefined;
    const isCast = node.type !== undefined;
    return isCast || syntax.is(node, "ParenthesizedExpression") ? this.#objectBehind(node.expression) : undefined;
  }

  /** What a variable starts as, if it is named only there and in the export, so that nothing changes it. */
  #valueOf(name: string): Node | undefined {
    let mentions = 0;
    this.#syntax.walk(this.#tree, (node) => {
      if (this.#syntax.is(node, "Identifier") && node.text === name) mentions++;
    });
    if (mentions !== 2) return undefined;
    const statements: ScriptNode[] = [...this.#tree.statements];
    const declarations = statements.flatMap(({ declarationList }) => [...(declarationList?.declarations ?? [])]);
    return declarations.find((declaration) => this.#syntax.nameOf(declaration) === name)?.initializer;
  }

  /** `text` differs from the file only after the place of the import. */
  #withImport(text: string, module: string): string {
    const statements = [...this.#tree.statements];
    const isDirective = (statement: Node): boolean =>
      this.#syntax.is(statement, "ExpressionStatement") && this.#syntax.is(statement.expression, "StringLiteral");
    const first = statements.find((statement) => !isDirective(statement))!;
    const semicolon = statements.some(({ end }) => this.#text[end - 1] === ";") ? ";" : "";
    const line = this.#commonJsExport()
      ? `const ${PLUGIN} = require("${module}")`
      : `import ${PLUGIN} from "${module}"`;
    // A JSDoc comment belongs to the statement below it.
    const comment = /\/\*\*(?:(?!\*\/)[^])*\*\/\s*$/.exec(text.slice(first.pos, first.getStart()));
    const position = comment ? first.pos + comment.index : first.getStart();
    return text.slice(0, position) + this.#inOwnQuotes(line) + semicolon + lineEndOf(text) + text.slice(position);
  }

  #inOwnQuotes(code: string): string {
    return /(?:from |require\()(["'])/.exec(this.#text)?.[1] === "'" ? code.replaceAll('"', "'") : code;
  }

  #sourceOf(node: Node): string {
    return this.#text.slice(node.getStart(), node.end);
  }
}
