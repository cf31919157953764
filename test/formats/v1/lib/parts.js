import { Builder, Component, Default, Event, Factory, Name, Observes, Param } from "pixie-ts";
import * as __pixieModule0 from "pixie-ts";
export class Animal {
    static __pixie() { return { "pixie": 1, "name": "Animal", "type": "stored#Animal", "params": [] }; }
    legs = 4;
}
export var Level;
(function (Level) {
    Level[Level["Low"] = 0] = "Low";
    Level[Level["High"] = 1] = "High";
})(Level || (Level = {}));
export class Tag {
    text;
    static __pixie() { return { "pixie": 1, "name": "Tag", "type": "stored#Tag", "params": "private" }; }
    constructor(text) {
        this.text = text;
    }
    static of(text) {
        return new Tag(text);
    }
}
export class Clock {
    static __pixie() { return { "pixie": 1, "name": "Clock", "type": "stored#Clock", "params": [] }; }
}
export class Base {
    name;
    level;
    tags;
    note;
    clock;
    own;
    animals;
    changed;
    retries;
    static __pixie(__id) {
        switch (__id) {
            case "stored#Tag": return Tag;
            case "stored#Clock": return Clock;
        }
        return { "pixie": 1, "name": "Base", "type": ["stored#Base", "any"], "params": [{ "role": "name", "key": "name", "type": "string" }, { "role": "param", "key": "level", "type": "stored#Level", "default": "low" }, { "role": "param", "key": "tags", "type": ["Array", "stored#Tag"] }, { "role": "param", "key": "note", "type": "string", "absent": "null" }, { "role": "component", "key": "clock", "type": "stored#Clock" }, { "role": "component", "key": "own", "type": ["stored#Source", 0] }, { "role": "component", "key": "animals", "type": ["Map", "string", ["stored#Source", ["#Extends", "stored#Animal"]]] }, { "role": "event", "key": "changed", "type": "stored#Change" }, { "role": "param", "key": "retries", "type": "pixie-ts#Int", "absent": "initializer" }], "abstract": true, "observers": [["record", "stored#Change"]], "facts": { "pixie-ts#Int": { "supers": ["number"] }, "stored#Level": { "supers": ["number"], "choices": [["Low", 0], ["High", 1]] }, "stored#Source": { "variance": "+" }, "stored#Tag": { "parse": "of" } } };
    }
    changes = [];
    constructor(name, level, tags, note, clock, own, animals, changed, retries = 3) {
        this.name = name;
        this.level = level;
        this.tags = tags;
        this.note = note;
        this.clock = clock;
        this.own = own;
        this.animals = animals;
        this.changed = changed;
        this.retries = retries;
    }
    record(change) {
        this.changes.push(change.kind);
    }
}
export class Pool {
    id;
    static __pixie() { return { "pixie": 1, "name": "Pool", "type": "stored#Pool", "params": "undecorated", "producer": { "method": "open", "params": [{ "role": "param", "key": "id", "type": "string" }], "returns": ["&", "stored#Plugin", "stored#Pool"], "async": true }, "facts": { "stored#Pool": { "supers": ["stored#Plugin"] } } }; }
    constructor(id) {
        this.id = id;
    }
    static async open(id) {
        return new Pool(id);
    }
}
class ClientBuilder {
    static __pixie(__id) {
        switch (__id) {
            case "pixie-ts#Duration": return __pixieModule0.Duration;
        }
        return { "pixie": 1, "name": "ClientBuilder", "type": "stored:parts#ClientBuilder", "params": [], "setters": [["timeout", { "role": "param", "key": "timeout", "type": "pixie-ts#Duration" }]], "facts": { "pixie-ts#Duration": { "parse": "parse" } } };
    }
    wait = 0;
    timeout(timeout) {
        this.wait = timeout.milliseconds;
        return this;
    }
    build() {
        return new Client(this.wait);
    }
}
export class Client {
    wait;
    static __pixie(__id) {
        switch (__id) {
            case "stored:parts#ClientBuilder": return ClientBuilder;
        }
        return { "pixie": 1, "name": "Client", "type": "stored#Client", "params": "undecorated", "producer": { "method": "builder", "params": [], "returns": "stored#Client", "builder": "stored:parts#ClientBuilder" } };
    }
    constructor(wait) {
        this.wait = wait;
    }
    static builder() {
        return new ClientBuilder();
    }
}
export function useSystem(system) {
    system.add("literal", { id: "literal" }, __pixieToken0 || (__pixieToken0 = { "pixie": 1, "type": "stored#Plugin" }));
    system.fireEvent({ kind: "remove" }, __pixieToken1 || (__pixieToken1 = { "pixie": 1, "type": "stored#Change" }));
    return [
        system.get("pool", __pixieToken2 || (__pixieToken2 = { "pixie": 1, "type": "stored#Plugin" })).id,
        system.get(__pixieToken3 || (__pixieToken3 = { "pixie": 1, "type": "stored#Clock", link: __id => { switch (__id) {
                case "stored#Clock": return Clock;
            } } })).constructor.name,
        ...system.getAll(__pixieToken4 || (__pixieToken4 = { "pixie": 1, "type": "stored#Plugin" })).map(({ id }) => id),
    ];
}
var __pixieToken0, __pixieToken1, __pixieToken2, __pixieToken3, __pixieToken4;
