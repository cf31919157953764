import type { Secret } from "pixie-ts";
/** It uses nothing new, and so is written as version 1. */
export declare class Journal {
    lines: string[];
}
export declare class Login {
    readonly phrase: Secret;
    constructor(phrase: Secret);
}
export declare class Index {
    readonly folder: string;
    constructor(folder: string, journal: Journal);
}
export declare class Metrics {
    readonly port: number;
    constructor(port: number);
}
export declare class Report {
    readonly title: string;
    readonly code: string;
    constructor(title: string, code: string);
}
export declare class Search {
    readonly index: Index;
    constructor(index: Index);
}
export declare class Desk {
    readonly report: Report;
    constructor(report: Report);
}
