import { type AsyncConsumer, type Borrowed } from "pixie-ts";
export declare const seen: string[];
export declare class Placed {
}
export declare class Pool {
    [Symbol.dispose](): void;
}
export declare class Lender {
    static of(): Borrowed<Pool>;
}
export declare class Orders {
    readonly placed: AsyncConsumer<Placed>;
    constructor(placed: AsyncConsumer<Placed>);
}
export declare class Outbox {
    store(event: Placed): Promise<void>;
}
export declare class Outboxes {
    static of(): Outbox;
}
