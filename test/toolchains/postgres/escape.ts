// A class that lacks @Scoped, and so would write outside the transaction.

import type { Kysely, Transaction } from "kysely";
import { Component, Scoped, type Maker, type Scope } from "pixie-ts";
import type { Tables } from "./kysely.js";

export class Audit {
  constructor(@Component readonly db: Kysely<Tables>) {}
}

@Scoped
export class AuditedNotes {
  constructor(
    @Component readonly db: Kysely<Tables>,
    @Component readonly audit: Audit,
  ) {}
}

export class Office {
  constructor(@Component readonly open: Maker<(tx: Transaction<Tables>) => Scope<AuditedNotes>>) {}
}
