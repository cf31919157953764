import { Component, Param } from "pixie-ts";
import type { Secret } from "pixie-ts";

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

export class Report {
  constructor(
    @Param readonly title: string,
    @Param readonly code: string,
  ) {}
}

export class Search {
  constructor(@Component readonly index: Index) {}
}

export class Desk {
  constructor(@Component readonly report: Report) {}
}
