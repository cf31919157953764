import type * as Sync from "typescript-7/sync";
import type { NativeTypeScript } from "../../../compiler/native.js";
import { withNodePipes } from "../bun-pipes.js";

// The part of TypeScript 7.0's API that differs from that of 7.1.

interface Snapshot {
  getProject(configName: string): Sync.Project | undefined;
  dispose(): void;
}

interface Api {
  parseConfigFile(fileName: string): { options: Record<string, unknown> | null; fileNames: string[] | null };
  updateSnapshot(changes: {
    openProjects: string[];
    closeProjects: string[];
    fileChanges: { changed: string[]; created: string[] };
  }): Snapshot;
  close(): void;
}

interface ApiOptions {
  readonly cwd: string;
  /** A callback that gives `undefined` leaves the question to the disk. */
  readonly fs: { readFile(fileName: string): string | undefined; fileExists(fileName: string): true | undefined };
}

/** A process of TypeScript 7.0. It opens only projects that have a tsconfig, so it is shown files that are not on disk. */
export class Server {
  readonly api: Api;
  readonly #texts: Map<string, string> = new Map();
  #snapshot?: Snapshot;
  #configName?: string;

  /** `read` may stand in for the compiler's own reading of a file. */
  constructor({ sync }: NativeTypeScript, read: (fileName: string) => string | undefined = () => undefined) {
    const Api = sync.API as unknown as new (options: ApiOptions) => Api;
    const fs: ApiOptions["fs"] = {
      readFile: (fileName) => this.#texts.get(fileName) ?? read(fileName),
      fileExists: (fileName) => this.#texts.has(fileName) || undefined,
    };
    this.api = withNodePipes(() => new Api({ cwd: process.cwd(), fs }));
  }

  /** The result of `use`, which sees a file with this text. */
  withText<T>(fileName: string, text: string, use: () => T): T {
    this.#texts.set(fileName, text);
    try {
      return use();
    } finally {
      this.#texts.delete(fileName);
    }
  }

  /** Opens a project in place of the last one. `texts` take the place of those files from now on. */
  open(configName: string, json: object, texts: Iterable<[string, string]>, created: string[] = []): Sync.Project {
    const all: [string, string][] = [...texts, [configName, JSON.stringify(json)]];
    const changed = all.filter(([fileName, text]) => this.#texts.get(fileName) !== text).map(([fileName]) => fileName);
    for (const [fileName, text] of all) this.#texts.set(fileName, text);
    const isOpen = configName === this.#configName;
    const snapshot = this.api.updateSnapshot({
      openProjects: isOpen ? [] : [configName],
      closeProjects: isOpen || !this.#configName ? [] : [this.#configName],
      fileChanges: { changed, created },
    });
    this.#snapshot?.dispose();
    this.#snapshot = snapshot;
    this.#configName = configName;
    return snapshot.getProject(configName)!;
  }

  close(): void {
    this.api.close();
  }
}
