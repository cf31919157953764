import { Component, Factory, Param, Scoped } from "pixie-ts";
import * as __pixieModule0 from "pixie-ts";
/** It uses nothing new, and so is written as version 1. */
export class Journal {
    static __pixie() { return { "pixie": 1, "name": "Journal", "type": "stored#Journal", "params": [] }; }
    lines = [];
}
export class Login {
    phrase;
    static __pixie() { return { "pixie": 2, "name": "Login", "type": "stored#Login", "params": [{ "role": "param", "key": "phrase", "type": "pixie-ts#Secret" }], "facts": { "pixie-ts#Secret": { "supers": ["string"] } } }; }
    constructor(phrase) {
        this.phrase = phrase;
    }
}
export class Index {
    folder;
    static __pixie(__id) {
        switch (__id) {
            case "stored#Journal": return Journal;
        }
        return { "pixie": 1, "name": "Index", "type": "stored#Index", "params": [{ "role": "param", "key": "folder", "type": "string" }, { "role": "component", "key": "journal", "type": "stored#Journal" }] };
    }
    constructor(folder, journal) {
        this.folder = folder;
        journal.lines.push("index");
    }
}
export class Metrics {
    port;
    static __pixie() { return { "pixie": 1, "name": "Metrics", "type": "stored#Metrics", "params": [{ "role": "param", "key": "port", "type": "number" }] }; }
    constructor(port) {
        this.port = port;
    }
}
export class Basket {
    static __pixie(__id) {
        switch (__id) {
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
        }
        return { "pixie": 3, "name": "Basket", "type": "stored#Basket", "params": [], "scoped": true };
    }
    items = [];
}
export class Transaction {
    journal;
    static __pixie(__id) {
        switch (__id) {
            case "stored#Journal": return Journal;
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
        }
        return { "pixie": 3, "name": "Transaction", "type": "stored#Transaction", "params": "private", "scoped": true, "producer": { "method": "begin", "params": [{ "role": "component", "key": "journal", "type": "stored#Journal" }], "returns": "stored#Transaction", "async": true } };
    }
    constructor(journal) {
        this.journal = journal;
    }
    static async begin(journal) {
        return new Transaction(journal);
    }
    async [Symbol.asyncDispose]() {
        this.journal.lines.push("transaction ended");
    }
}
export class Report {
    title;
    code;
    static __pixie() { return { "pixie": 1, "name": "Report", "type": "stored#Report", "params": [{ "role": "param", "key": "title", "type": "string" }, { "role": "param", "key": "code", "type": "string" }] }; }
    constructor(title, code) {
        this.title = title;
        this.code = code;
    }
}
export class Search {
    index;
    indexes;
    static __pixie(__id) {
        switch (__id) {
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
            case "stored#Index": return Index;
        }
        return { "pixie": 3, "name": "Search", "type": "stored#Search", "params": [{ "role": "component", "key": "index", "type": ["#Lazy", "stored#Index"] }, { "role": "component", "key": "indexes", "type": ["#Lazy", ["Promise", ["Array", "stored#Index"]]] }] };
    }
    constructor(index, indexes) {
        this.index = index;
        this.indexes = indexes;
    }
}
export class Desk {
    newReport;
    static __pixie(__id) {
        switch (__id) {
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
            case "stored#Report": return Report;
        }
        return { "pixie": 3, "name": "Desk", "type": "stored#Desk", "params": [{ "role": "component", "key": "newReport", "type": ["#Maker", "stored#Report", ["#Argument", "\"title\"", "string"]] }] };
    }
    constructor(newReport) {
        this.newReport = newReport;
    }
}
export class Server {
    open;
    static __pixie(__id) {
        switch (__id) {
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
        }
        return { "pixie": 3, "name": "Server", "type": ["stored#Server", "any"], "params": [{ "role": "component", "key": "open", "type": ["#Maker", ["Promise", ["pixie-ts#Scope", 0]], ["#Argument", "\"user\"", "stored#User"]] }] };
    }
    constructor(open) {
        this.open = open;
    }
}
export function openBare(system, user) {
    return system.get(__pixieToken0 || (__pixieToken0 = { "pixie": 3, "type": ["#Maker", ["pixie-ts#Scope", "unknown"], ["#Argument", "\"user\"", "stored#User"]], link: __id => { switch (__id) {
            case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
        } } }))(user);
}
export function basketOf(scope) {
    return scope.getAsync(__pixieToken1 || (__pixieToken1 = { "pixie": 1, "type": "stored#Basket", link: __id => { switch (__id) {
            case "stored#Basket": return Basket;
        } } }));
}
var __pixieToken0, __pixieToken1;
