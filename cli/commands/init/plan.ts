import { posix } from "node:path";
import { writeAll, type TextFile } from "./files.js";

/** All that `pixie init` will write and say. Nothing is written until the whole of it is known. */
export class Plan {
  /** One line for each file that changes. */
  readonly changes: string[] = [];
  /** What is left for the user to do. */
  readonly steps: string[] = [];
  readonly notes: string[] = [];
  readonly #contents: Map<string, Buffer> = new Map();

  constructor(readonly folder: string) {}

  nameOf(path: string): string {
    return posix.relative(this.folder, path);
  }

  create(path: string, text: string): void {
    this.#contents.set(path, Buffer.from(text));
    this.changes.push(`Created ${this.nameOf(path)}.`);
  }

  edit(file: TextFile, text: string, addition: string): void {
    this.#contents.set(file.path, file.encode(text));
    this.changes.push(`Added ${addition} to ${this.nameOf(file.path)}.`);
  }

  /** A step, with the lines of code or the commands that it needs. */
  ask(step: string, ...code: string[]): void {
    this.steps.push([step, ...code.map((line) => `    ${line}`)].join("\n"));
  }

  write(): void {
    writeAll(this.#contents);
  }
}
