import { Duration } from "pixie-ts";
import type { Consumer, Extends, Int, System } from "pixie-ts";
export interface Source<out T> {
    read(): T;
}
export interface Plugin {
    readonly id: string;
}
export declare class Animal {
    legs: number;
}
export declare enum Level {
    Low = 0,
    High = 1
}
export type Change = {
    kind: "add";
} | {
    kind: "remove";
};
export declare class Tag {
    readonly text: string;
    private constructor();
    static of(text: string): Tag;
}
export declare class Clock {
}
export declare abstract class Base<T> {
    readonly name: string;
    readonly level: Level;
    readonly tags: Tag[];
    readonly note: string | null;
    readonly clock: Clock;
    readonly own: Source<T>;
    readonly animals: Map<string, Source<Extends<Animal>>>;
    readonly changed: Consumer<Change>;
    readonly retries: Int;
    changes: string[];
    constructor(name: string, level: Level, tags: Tag[], note: string | null, clock: Clock, own: Source<T>, animals: Map<string, Source<Extends<Animal>>>, changed: Consumer<Change>, retries?: Int);
    record(change: Change): void;
}
export declare class Pool implements Plugin {
    readonly id: string;
    constructor(id: string);
    static open(id: string): Promise<Plugin>;
}
declare class ClientBuilder {
    private wait;
    timeout(timeout: Duration): this;
    build(): Client;
}
export declare class Client {
    readonly wait: number;
    constructor(wait: number);
    static builder(): ClientBuilder;
}
export declare function useSystem(system: System): string[];
export {};
