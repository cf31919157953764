import type * as Yaml from "yaml";
import { failure, type PixieError } from "../../errors.js";
import { syntaxError, type Entry, type Findings, type Source } from "../entries.js";
import { checkCopies, checkDepth, checkSize } from "../limits.js";
import { TreeEntries, keyBelow, notInList } from "./tree.js";
import { parseYaml, type YamlDocument } from "./yaml-document.js";

type Node = Yaml.ParsedNode;
type Pair = Yaml.Pair<Node, Node | null>;

/** How the walk has come to a node. */
interface Path {
  readonly key: string;
  readonly depth: number;
  /** Through an alias. */
  readonly isCopy: boolean;
  /** Through an anchor that an alias copies. It may be there only for that, so that no parameter need take it. */
  readonly isTemplate: boolean;
}

interface Member {
  readonly name: string;
  readonly pair: Pair;
  readonly isCopy: boolean;
}

/** The tags of what JSON has too. They change nothing, since the parameter's type decides how text is read. */
const PLAIN_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;

const QUOTE = "Put the value in quotes.";

class YamlReader {
  readonly tree: TreeEntries;
  readonly #anchors: Map<string, Node> = new Map();
  readonly #targets: Map<Node, Node> = new Map();
  readonly #copied: Set<Node> = new Set();
  #copies: number = 0;
  #length: number = 0;

  constructor(
    readonly yaml: typeof Yaml,
    readonly text: string,
    readonly document: YamlDocument,
    readonly source: Source,
    readonly findings: Findings,
  ) {
    this.tree = new TreeEntries(source);
  }

  read(root: Node): void {
    this.#link(root, new Set());
    if (!this.yaml.isMap(root)) {
      throw this.#refuse(root, "the file does not hold an object", 'Write each line as "key: value", with the space.');
    }
    this.#readObject(root, { key: "", depth: 1, isCopy: false, isTemplate: false });
  }

  #originOf(node: Node): string {
    return `${this.source.path}:${this.document.lineAt(node.range[0])}`;
  }

  #refuse(node: Node, problem: string, remedy: string): PixieError {
    return syntaxError(problem, remedy, this.#originOf(node));
  }

  /** Checks the tags, and finds the anchor of each alias. Neither is named: it may be a password that lacks quotes. */
  #link(node: Node | null, open: Set<Node>): void {
    if (!node) return;
    const { isAlias, isMap, isSeq } = this.yaml;
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source);
      if (!target) throw this.#refuse(node, '"*" starts an alias, and no anchor before it has that name', QUOTE);
      if (open.has(target)) throw this.#refuse(node, "an alias is within its own anchor", "Move it out.");
      this.#targets.set(node, target);
      this.#copied.add(target);
      return;
    }
    if (node.tag && !PLAIN_TAG.test(node.tag)) {
      throw this.#refuse(
        node,
        '"!" starts a tag, and custom tags are not read',
        "Remove it, or put the value in quotes.",
      );
    }
    if (node.anchor) this.#anchors.set(node.anchor, node);
    open.add(node);
    if (isSeq(node)) for (const item of node.items) this.#link(item, open);
    if (isMap(node)) {
      for (const { key, value } of node.items) {
        this.#link(key, open);
        this.#link(value, open);
      }
    }
    open.delete(node);
  }

  #resolve(node: Node): Node {
    return this.#targets.get(node) ?? node;
  }

  #countCopies(count: number): void {
    checkCopies((this.#copies += count), this.source.path);
  }

  /** The text of a scalar, or `undefined` for a null and for what is no scalar. */
  #textOf(node: Node): string | undefined {
    if (!this.yaml.isScalar(node)) return undefined;
    const { source, type, tag } = node;
    if (type === "PLAIN" && !tag?.endsWith(":str") && /^(|~|null|Null|NULL)$/.test(source)) return undefined;
    checkSize((this.#length += source.length), this.source.path, "with its aliases copied, it is");
    return source;
  }

  #nameOf({ key }: Pair): string {
    const node = this.#resolve(key);
    if (!this.yaml.isScalar(node)) {
      throw this.#refuse(key, "a key is an object or a list", 'Put a value that starts with "{" or "[" in quotes.');
    }
    if (node.type === "PLAIN" && /^[\xa0\ufeff]/.test(node.source)) {
      throw this.#refuse(key, "a key starts with a no-break space or a byte-order mark", "Indent with plain spaces.");
    }
    return node.source;
  }

  /** What `<<` merges comes first, less the names that the object has itself or gets from an earlier merge. */
  #membersOf(object: Yaml.YAMLMap.Parsed, depth: number, isCopy: boolean): Member[] {
    checkDepth(depth, this.#originOf(object));
    if (isCopy) this.#countCopies(object.items.length + 1);
    const own: Member[] = [];
    const merges: Pair[] = [];
    for (const pair of object.items) {
      const isMerge = this.yaml.isScalar(pair.key) && pair.key.type === "PLAIN" && pair.key.source === "<<";
      if (isMerge) merges.push(pair);
      else own.push({ name: this.#nameOf(pair), pair, isCopy });
    }
    if (!merges.length) return own;

    const taken = new Set(own.map(({ name }) => name));
    const merged: Member[] = [];
    for (const base of merges.flatMap((pair) => this.#basesOf(pair))) {
      const members = this.#membersOf(base, depth + 1, true).filter(({ name }) => !taken.has(name));
      for (const member of members) {
        taken.add(member.name);
        merged.push(member);
      }
    }
    return merged.concat(own);
  }

  #basesOf({ key, value }: Pair): Yaml.YAMLMap.Parsed[] {
    const { isMap, isSeq } = this.yaml;
    const given = value && this.#resolve(value);
    return (isSeq(given) ? given.items.map((item) => this.#resolve(item)) : [given]).map((base) => {
      if (isMap(base)) return base;
      throw this.#refuse(key, '"<<" merges only objects', 'Write it as "<<: *anchor".');
    });
  }

  #readObject(object: Yaml.YAMLMap.Parsed, path: Path): void {
    for (const { name, pair, isCopy } of this.#membersOf(object, path.depth, path.isCopy)) {
      const isAlias = !!pair.value && this.#targets.has(pair.value);
      this.#readMember(pair, {
        key: keyBelow(path.key, name),
        depth: path.depth + 1,
        isCopy: isCopy || isAlias,
        isTemplate: path.isTemplate || (!isCopy && this.#copied.has(pair.value!)),
      });
    }
  }

  #readMember(pair: Pair, path: Path): void {
    const node = pair.value && this.#resolve(pair.value);
    if (this.yaml.isMap(node)) return this.#readObject(node, path);
    const value = this.yaml.isSeq(node) ? this.#itemsOf(node, path) : node && this.#textOf(node);
    if (!node || value == null) return this.#checkEmpty(pair, path);
    const [start] = pair.key.range;
    const lead = this.text.slice(start, pair.value!.range[0]);
    const rest = this.text.slice(node.range[0], node.range[1]).trimEnd();
    const ifUnused = path.isTemplate ? "ignore" : undefined;
    this.tree.add(path.key, value, this.document.lineAt(start), [lead, rest], ifUnused);
  }

  #itemsOf(list: Yaml.YAMLSeq.Parsed, { key, isCopy }: Path): string[] {
    if (isCopy) this.#countCopies(list.items.length);
    return list.items.map((item) => {
      const text = this.#textOf(this.#resolve(item));
      if (text === undefined) throw notInList(this.#originOf(item.range ? item : list), key);
      return text;
    });
  }

  /** A key with no value sets nothing. That is a slip if a value is there, and YAML has taken it for something else. */
  #checkEmpty({ key, value }: Pair, path: Path): void {
    if (path.isCopy) return;
    const end = key.range[1];
    const sign = value ? /^ *: +([#&])\S/.exec(this.text.slice(end, end + 200))?.[1] : "{";
    if (!sign || this.#copied.has(value!)) return;
    const meaning = { "#": "a comment", "&": "an anchor", "{": "an object" }[sign];
    // Within braces, the last part of the key is the text that was meant as a value.
    const place = { origin: this.#originOf(key), property: value ? path.key : undefined };
    this.findings.warnings.push(
      failure("DOUBTFUL_VALUE", `"${sign}" starts ${meaning}, so nothing is set`, QUOTE, place),
    );
  }
}

/** Reads a YAML object as a JSON one is read. The parser is imported here, so that no other format pays for it. */
export async function readYamlFile(saved: string, source: Source, findings: Findings): Promise<Entry[]> {
  const yaml = await import("yaml");
  const text = saved.replace(/\r\n?/g, "\n");
  const document = parseYaml(yaml, text, source);
  const reader = new YamlReader(yaml, text, document, source, findings);
  if (document.root) reader.read(document.root);
  return reader.tree.entries;
}
