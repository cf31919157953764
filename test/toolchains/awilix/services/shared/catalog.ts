import type { Options } from "pixie-ts/markers";

export default function makeCatalog({ readDb }: Options<Cradle>) {
  return {
    async priceOf(item: string) {
      await readDb.query(`select ${item}`);
      return item.length * 100;
    },
    [Symbol.asyncDispose]: () => readDb.query("unlisten prices"),
  };
}

declare global {
  interface Cradle {
    catalog: ReturnType<typeof makeCatalog>;
  }
}
