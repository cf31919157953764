import { Event, Factory, Observes, Scoped } from "pixie-ts";
import * as __pixieModule0 from "pixie-ts";
export const seen = [];
export class Placed {
    static __pixie() { return { "pixie": 1, "name": "Placed", "type": "stored:lending#Placed", "params": [] }; }
}
export class Pool {
    static __pixie() { return { "pixie": 1, "name": "Pool", "type": "stored:lending#Pool", "params": [] }; }
    [Symbol.dispose]() {
        seen.push("disposed");
    }
}
export class Lender {
    static __pixie() { return { "pixie": 3, "name": "Lender", "type": "stored:lending#Lender", "params": [], "producer": { "method": "of", "params": [], "returns": "stored:lending#Pool", "borrowed": true } }; }
    static of() {
        return new Pool();
    }
}
export class Orders {
    placed;
    static __pixie() { return { "pixie": 3, "name": "Orders", "type": "stored:lending#Orders", "params": [{ "role": "event", "key": "placed", "type": "stored:lending#Placed", "async": true }] }; }
    constructor(placed) {
        this.placed = placed;
    }
}
export class Outbox {
    static __pixie() { return { "pixie": 1, "name": "Outbox", "type": "stored:lending#Outbox", "params": [], "observers": [["store", "stored:lending#Placed"]] }; }
    async store(event) {
        await new Promise((resolve) => setTimeout(resolve));
        seen.push(event.constructor.name);
    }
}
export class Outboxes {
    static __pixie(__id) {
        switch (__id) {
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
        }
        if (!__id)
            return { "pixie": 3, "name": "Outboxes", "type": "stored:lending#Outboxes", "params": [], "scoped": true, "producer": { "method": "of", "params": [], "returns": "stored:lending#Outbox", "observers": [["store", "stored:lending#Placed"]] } };
    }
    static of() {
        return new Outbox();
    }
}
