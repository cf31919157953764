import { Component, Factory, Param, Scoped } from "pixie-ts";
import type { Lazy, Maker, Scope, Secret, System } from "pixie-ts";

export interface User {
  readonly id: string;
}

/** It uses nothing new, and so is written as version 1. */
export class Journal {
  lines: string[] = [];
}

export class Login {
  constructor(@Param readonly phrase: Secret) {}
}

export class Index {
  constructor(
    @Param readonly folder: string,
    @Component journal: Journal,
  ) {
    journal.lines.push("index");
  }
}

export class Metrics {
  constructor(@Param readonly port: number) {}
}

@Scoped
export class Basket {
  items: string[] = [];
}

@Scoped
export class Transaction {
  private constructor(private readonly journal: Journal) {}
  @Factory static async begin(@Component journal: Journal): Promise<Transaction> {
    return new Transaction(journal);
  }
  async [Symbol.asyncDispose](): Promise<void> {
    this.journal.lines.push("transaction ended");
  }
}

export class Report {
  constructor(
    @Param readonly title: string,
    @Param readonly code: string,
  ) {}
}

export class Search {
  constructor(
    @Component readonly index: Lazy<Index>,
    @Component readonly indexes: Lazy<Promise<Index[]>>,
  ) {}
}

export class Desk {
  constructor(@Component readonly newReport: Maker<(title: string) => Report>) {}
}

export class Server<Root> {
  constructor(@Component readonly open: Maker<(user: User) => Promise<Scope<Root>>>) {}
}

export function openBare(system: System, user?: User): Scope {
  return system.get<Maker<(user?: User) => Scope>>()(user);
}

export function basketOf(scope: Scope): Promise<Basket> {
  return scope.getAsync<Basket>();
}
