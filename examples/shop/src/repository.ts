import { Component, Name } from "pixie-ts";
import type { Store } from "./store.js";

export interface Repository<T> {
  save(item: T): Promise<void>;
  all(): Promise<T[]>;
}

/** Keeps its items in the store, in a collection named after the component. Subclasses inherit the constructor. */
export abstract class StoredRepository<T> implements Repository<T> {
  constructor(
    @Name private readonly collection: string,
    @Component private readonly store: Store,
  ) {}

  save(item: T): Promise<void> {
    return this.store.insert(this.collection, item);
  }

  all(): Promise<T[]> {
    return this.store.select<T>(this.collection);
  }
}
