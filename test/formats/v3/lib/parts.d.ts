import type { Lazy, Maker, Scope, Secret, System } from "pixie-ts";
export interface User {
    readonly id: string;
}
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
export declare class Basket {
    items: string[];
}
export declare class Transaction {
    private readonly journal;
    private constructor();
    static begin(journal: Journal): Promise<Transaction>;
    [Symbol.asyncDispose](): Promise<void>;
}
export declare class Report {
    readonly title: string;
    readonly code: string;
    constructor(title: string, code: string);
}
export declare class Search {
    readonly index: Lazy<Index>;
    readonly indexes: Lazy<Promise<Index[]>>;
    constructor(index: Lazy<Index>, indexes: Lazy<Promise<Index[]>>);
}
export declare class Desk {
    readonly newReport: Maker<(title: string) => Report>;
    constructor(newReport: Maker<(title: string) => Report>);
}
export declare class Server<Root> {
    readonly open: Maker<(user: User) => Promise<Scope<Root>>>;
    constructor(open: Maker<(user: User) => Promise<Scope<Root>>>);
}
export declare function openBare(system: System, user?: User): Scope;
export declare function basketOf(scope: Scope): Promise<Basket>;
