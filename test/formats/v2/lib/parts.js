import { Component, Param } from "pixie-ts";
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
    static __pixie(__id) {
        switch (__id) {
            case "stored#Index": return Index;
        }
        return { "pixie": 1, "name": "Search", "type": "stored#Search", "params": [{ "role": "component", "key": "index", "type": "stored#Index" }] };
    }
    constructor(index) {
        this.index = index;
    }
}
export class Desk {
    report;
    static __pixie(__id) {
        switch (__id) {
            case "stored#Report": return Report;
        }
        return { "pixie": 1, "name": "Desk", "type": "stored#Desk", "params": [{ "role": "component", "key": "report", "type": "stored#Report" }] };
    }
    constructor(report) {
        this.report = report;
    }
}
