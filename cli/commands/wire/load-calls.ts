import { parse, type AnyNode, type Program } from "acorn";
import { simple as walk } from "acorn-walk";

// Finds the calls of `import()` and `require()` in JavaScript. The project's TypeScript cannot be asked to, since
// version 7 has no parser in this process.

/** What a call loads: a module that it names, a file that can hold no class, or something that is computed. */
export type Load =
  { readonly kind: "module"; readonly specifier: string } | { readonly kind: "data" } | { readonly kind: "computed" };

const DATA_FILE = /\.(json|node|wasm|css)$/;

/** A script does not say how Node ran it. Each grammar allows things that the other forbids, such as a top-level return. */
function parseEitherFormat(code: string): Program {
  try {
    return parse(code, { ecmaVersion: "latest", sourceType: "module" });
  } catch {
    return parse(code, { ecmaVersion: "latest", sourceType: "commonjs" });
  }
}

/** The text of a string, or of a template with no substitutions. */
function textOf(node: AnyNode): string | undefined {
  if (node.type === "Literal" && typeof node.value === "string") return node.value;
  if (node.type === "TemplateLiteral" && !node.expressions.length) return node.quasis[0].value.cooked ?? undefined;
  return undefined;
}

function isNamed(node: AnyNode, name: string): boolean {
  return node.type === "Identifier" && node.name === name;
}

/** True for `require` and `module.require`, and for no other object's method of that name. */
function isRequire(callee: AnyNode): boolean {
  if (callee.type !== "MemberExpression") return isNamed(callee, "require");
  const { object, property, computed } = callee;
  return isNamed(object, "module") && (computed ? textOf(property) === "require" : isNamed(property, "require"));
}

/** Even a computed path may show how it ends, as `name + ".json"` and `join(folder, "prices.json")` do. */
function isDataPath(path: AnyNode | undefined): boolean {
  switch (path?.type) {
    case "Literal":
      return DATA_FILE.test(textOf(path) ?? "");
    case "TemplateLiteral":
      return DATA_FILE.test(path.quasis.at(-1)?.value.cooked ?? "");
    case "BinaryExpression":
      return isDataPath(path.right);
    case "ConditionalExpression":
      return isDataPath(path.consequent) && isDataPath(path.alternate);
    case "CallExpression":
      return isDataPath(path.arguments.at(-1));
    case "NewExpression":
      return isNamed(path.callee, "URL") && isDataPath(path.arguments[0]);
    case "MemberExpression":
      return isNamed(path.property, "href") && isDataPath(path.object);
    default:
      return false;
  }
}

function loadOf(path: AnyNode): Load {
  if (isDataPath(path)) return { kind: "data" };
  const specifier = textOf(path);
  return specifier === undefined ? { kind: "computed" } : { kind: "module", specifier };
}

/** What each call in an ES module or a CommonJS module loads, or "unreadable" if the parser cannot read the code. */
export function loadsIn(code: string): Load[] | "unreadable" {
  const paths: AnyNode[] = [];
  try {
    walk(parseEitherFormat(code), {
      ImportExpression({ source }): void {
        paths.push(source);
      },
      CallExpression({ callee, arguments: [path] }): void {
        if (path && isRequire(callee)) paths.push(path);
      },
    });
    return paths.map(loadOf);
  } catch {
    // Node ran this code, so it has syntax that only Node knows, or is nested too deeply for the stack.
    return "unreadable";
  }
}
