import { PGlite } from "@electric-sql/pglite";
import { Factory, Param } from "pixie-ts";

/** JSON documents in an embedded Postgres. */
export class Store {
  private constructor(private readonly database: PGlite) {}

  /** The System waits for this, so whoever gets a Store gets an open one. */
  @Factory
  static async open(@Param folder?: string): Promise<Store> {
    const database = await PGlite.create(folder);
    await database.exec("create table if not exists documents (position serial, collection text, body json)");
    return new Store(database);
  }

  async insert(collection: string, document: unknown): Promise<void> {
    await this.database.query("insert into documents (collection, body) values ($1, $2)", [collection, document]);
  }

  async select<T>(collection: string): Promise<T[]> {
    const query = "select body from documents where collection = $1 order by position";
    const { rows } = await this.database.query<{ body: T }>(query, [collection]);
    return rows.map(({ body }) => body);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.database.close();
    console.log("store: closed");
  }
}
