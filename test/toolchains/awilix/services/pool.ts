import { trace } from "./ports.js";

/** Stands for a database driver, which knows of no container. */
export class Pool {
  constructor(private readonly url: string) {}

  async query(sql: string): Promise<void> {
    trace.push(`${this.url}: ${sql}`);
  }

  async end(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    trace.push(`${this.url}: end`);
  }
}

declare global {
  interface Cradle {
    readDb: Pool;
    writeDb: Pool;
    db: Pool;
  }
}
