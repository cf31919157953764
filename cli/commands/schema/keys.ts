import { takesSubKeys } from "../../../runtime/plan/values.js";
import type { Parameter } from "../../../runtime/types/class-model.js";
import { NULL, formsOfParameter, notesOn, text, valueSchema, type Context, type Schema } from "./values.js";

/** A key, or the start of some. */
interface KeyNode {
  readonly key: string;
  /** The name of its definition. Keys may hold characters that a reference would have to escape. */
  readonly id: string;
  readonly children: Map<string, KeyNode>;
  readonly parameters: Parameter[];
  /** Of a component: the names that its class goes by. */
  classNames?: readonly string[];
  /** It is there for placeholders, or is left over from another class, so that any value will do. */
  isFree?: boolean;
}

const DECLARATION: Schema = text("^\\s*(new|lazy|off)://");

function escaped(name: string): string {
  return name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

function refTo(id: string): Schema {
  return { $ref: `#/definitions/${id}` };
}

/** The keys of a configuration as a tree, in which each dot may be written as a dot or as a nested object. */
export class KeyTree {
  readonly #root: KeyNode = { key: "", id: "root", children: new Map(), parameters: [] };
  readonly #nodes: KeyNode[] = [];

  constructor(
    readonly context: Context,
    readonly classNames: readonly string[],
  ) {}

  at(key: string): KeyNode {
    let node = this.#root;
    for (const name of key.split(".")) {
      let child = node.children.get(name);
      if (!child) {
        child = {
          key: node.key ? `${node.key}.${name}` : name,
          id: `key${this.#nodes.length}`,
          children: new Map(),
          parameters: [],
        };
        node.children.set(name, child);
        this.#nodes.push(child);
      }
      node = child;
    }
    return node;
  }

  toSchema(): Schema {
    const offered = (prefix: string): Schema[] =>
      this.classNames.length ? [{ enum: this.classNames.map((name) => prefix + name) }] : [];
    const { properties, patternProperties } = this.#membersOf(this.#root);
    const placeholder = this.context.hasPlaceholders ? [text("\\$\\{")] : [];
    return {
      $schema: "http://json-schema.org/draft-07/schema#",
      type: "object",
      properties: { $schema: { type: "string" }, ...properties },
      // Docker Compose's name for a key that only holds a YAML anchor.
      patternProperties: { ...patternProperties, "^x-": true },
      additionalProperties: refTo("component"),
      definitions: {
        class: { anyOf: [...offered(""), { type: "string" }] },
        declaration: { anyOf: [...offered("new://"), { const: "off://" }, DECLARATION, ...placeholder] },
        component: {
          description: "A key that no declared component has can only declare another.",
          anyOf: [
            refTo("declaration"),
            { type: "object", properties: { $new: refTo("class") }, required: ["$new"] },
            // Ajv never misses a required property whose name is empty.
            { type: "object", properties: { "": refTo("declaration") }, not: { propertyNames: { minLength: 1 } } },
          ],
        },
        ...Object.fromEntries(this.#nodes.map((node) => [node.id, this.#schemaOf(node)])),
      },
    };
  }

  #mapOf({ parameters }: KeyNode): Parameter | undefined {
    return parameters.find((parameter) => takesSubKeys(parameter, this.context.converters));
  }

  /** Every key below the node, by the rest of its name. */
  #membersOf(node: KeyNode): { properties: Schema; patternProperties: Schema } {
    const below = [...node.children.values()];
    for (const each of below) for (const child of each.children.values()) below.push(child);
    const nameOf = ({ key }: KeyNode): string => key.slice(node.key ? node.key.length + 1 : 0);
    const entries = below.flatMap((each) => {
      const map = this.#mapOf(each);
      return map ? [[`^${escaped(nameOf(each))}\\.`, valueSchema(map.type.args[1], this.context)]] : [];
    });
    return {
      properties: Object.fromEntries(below.map((each) => [nameOf(each), refTo(each.id)])),
      patternProperties: Object.fromEntries(entries),
    };
  }

  #schemaOf(node: KeyNode): Schema {
    const { key, parameters, classNames, children, isFree } = node;
    if (isFree) return {};
    const forms = parameters.flatMap((parameter) => formsOfParameter(parameter, this.context));
    if (classNames) forms.push(refTo("declaration"), this.#componentObject(node, classNames));
    else if (children.size)
      forms.push({ type: "object", ...this.#membersOf(node), additionalProperties: refTo("component") });
    // A shared default may have the name that an overlay gives to a new component.
    if (!classNames && !key.includes(".")) forms.push(refTo("component"));
    const notes = parameters.length && !classNames ? notesOn(key, parameters[0], this.context) : {};
    return { description: classNames?.[0], ...notes, anyOf: [...new Set(forms), NULL] };
  }

  /** Its keys are checked unless it is given another class, whose keys are not known here. */
  #componentObject(node: KeyNode, classNames: readonly string[]): Schema {
    const { properties, patternProperties } = this.#membersOf(node);
    const own = { $new: refTo("class"), "": refTo("declaration") };
    const same = text(`^((new|lazy)://)?(${classNames.map(escaped).join("|")})$`);
    return {
      type: "object",
      properties: own,
      if: { properties: { $new: same, "": same } },
      then: { properties: { ...own, ...properties }, patternProperties, additionalProperties: refTo("component") },
    };
  }
}
