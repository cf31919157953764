import { PGlite, type Results } from "@electric-sql/pglite";
import { Component, Factory, Param, Scoped } from "pixie-ts";

/** An embedded Postgres. It has one connection, which it lends to one caller at a time, as a pool would. */
export class Store {
  private free: Promise<void> = Promise.resolve();

  private constructor(readonly database: PGlite) {}

  /** The System waits for this, so whoever gets a Store gets an open one. */
  @Factory
  static async open(@Param folder?: string): Promise<Store> {
    const database = await PGlite.create(folder);
    await database.exec(`
      create table if not exists orders (id serial, customer text, items text[], cents int);
      create table if not exists outbox (topic text, order_id int);
    `);
    return new Store(database);
  }

  /** Waits for the connection, and returns the function that gives it back. */
  acquire(): Promise<() => void> {
    return new Promise((lend) => {
      this.free = this.free.then(() => new Promise((release) => lend(release)));
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.database.close();
    console.log("store: closed");
  }
}

/** One for each request. Closing the request's scope rolls back whatever was not committed. */
@Scoped
export class Transaction {
  private isOpen: boolean = true;

  private constructor(
    private readonly database: PGlite,
    private readonly release: () => void,
  ) {}

  @Factory
  static async begin(@Component store: Store): Promise<Transaction> {
    const release = await store.acquire();
    try {
      await store.database.query("begin");
      return new Transaction(store.database, release);
    } catch (error) {
      release();
      throw error;
    }
  }

  async query<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    if (!this.isOpen) throw new Error("The transaction has ended");
    return (await this.database.query<Row>(sql, values)).rows;
  }

  async commit(): Promise<void> {
    // After a failed statement, Postgres answers a commit with ROLLBACK, and with no error.
    const { command } = await this.end("commit");
    if (command !== "COMMIT") throw new Error("The transaction was rolled back, since a statement had failed");
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.isOpen) await this.end("rollback");
  }

  private async end(sql: string): Promise<Results<unknown>> {
    if (!this.isOpen) throw new Error("The transaction has ended");
    this.isOpen = false;
    return this.database.query(sql).finally(this.release);
  }
}
