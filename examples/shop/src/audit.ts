import { Component, Observes } from "pixie-ts";
import type { OrderEvent } from "./orders.js";
import { StoredRepository, type Repository } from "./repository.js";

export interface AuditEntry {
  readonly time: string;
  readonly text: string;
}

export class AuditRepository extends StoredRepository<AuditEntry> {}

/** Records every outcome. If a write fails, the System logs that and the order still stands. */
export class AuditTrail {
  constructor(@Component private readonly entries: Repository<AuditEntry>) {}

  record(@Observes event: OrderEvent): Promise<void> {
    return this.entries.save({ time: new Date().toISOString(), text: event.describe() });
  }
}
