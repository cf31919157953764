globalThis.Object.defineProperties(openDb, { __pixie: { value() { return { "pixie": 3, "name": "openDb", "type": "stored:functions#ReturnType<typeof openDb>", "producer": { "method": "openDb", "function": true, "params": [{ "role": "param", "key": "url", "type": "string", "absent": "initializer" }], "returns": ["&", "stored:functions#Db", "stored:functions#ReturnType<typeof openDb>"] }, "facts": { "stored:functions#ReturnType<typeof openDb>": { "supers": ["~stored:functions#ReturnType<typeof openDb>"] } } }; } } });
import * as __pixieModule0 from "pixie-ts";
export function openDb(url = "primary") {
    return { url };
}
export const openReplica = /*#__PURE__*/ globalThis.Object.defineProperties((url = "replica") => ({ url }), { "name": { "value": "openReplica" }, __pixie: { value() { return { "pixie": 3, "name": "openReplica", "type": "stored:functions#ReturnType<typeof openReplica>", "producer": { "method": "openReplica", "function": true, "params": [{ "role": "param", "key": "url", "type": "string", "absent": "initializer" }], "returns": ["&", "stored:functions#Db", "stored:functions#ReturnType<typeof openReplica>"] }, "facts": { "stored:functions#ReturnType<typeof openReplica>": { "supers": ["~stored:functions#ReturnType<typeof openReplica>"] } } }; } } });
export const makeClient = /*#__PURE__*/ globalThis.Object.defineProperties(() => ({}), { "name": { "value": "makeClient" }, __pixie: { value() { return { "pixie": 3, "name": "makeClient", "type": "stored:functions#ReturnType<typeof makeClient>", "producer": { "method": "makeClient", "function": true, "params": [], "returns": ["&", "stored:functions#ReturnType<typeof makeClient>", ["stored:functions#Client", "{}"]] }, "facts": { "stored:functions#ReturnType<typeof makeClient>": { "supers": ["~stored:functions#ReturnType<typeof makeClient>"] } } }; } } });
export const makeUsers = /*#__PURE__*/ globalThis.Object.defineProperties(({ db, pageSize = 20 }) => ({
    label: `${db.url} ${pageSize}`,
}), { "name": { "value": "makeUsers" }, __pixie: { value(__id) {
            switch (__id) {
                case "()stored:functions#ReturnType<typeof openReplica>": return openReplica;
            }
            if (!__id)
                return { "pixie": 3, "name": "makeUsers", "type": "stored:functions#ReturnType<typeof makeUsers>", "producer": { "method": "makeUsers", "function": true, "params": [[{ "role": "component", "key": "db", "type": ["#Of", "stored:functions#Db", "stored:functions#ReturnType<typeof openReplica>"], "member": "db" }, { "role": "param", "key": "pageSize", "type": "number", "absent": "initializer", "member": "pageSize" }]], "returns": ["&", "stored:functions#ReturnType<typeof makeUsers>", "stored:functions#Users"] }, "facts": { "stored:functions#ReturnType<typeof makeUsers>": { "supers": ["~stored:functions#ReturnType<typeof makeUsers>", "stored:functions#Users"] }, "stored:functions#Users": { "supers": ["~stored:functions#ReturnType<typeof makeUsers>"] } } };
        } } });
export const begin = /*#__PURE__*/ globalThis.Object.defineProperties(({ requestId }) => ({ id: requestId }), { "name": { "value": "begin" }, __pixie: { value(__id) {
            switch (__id) {
                case "__pixieLifetimes": return __pixieModule0.__pixieLifetimes;
            }
            if (!__id)
                return { "pixie": 3, "name": "begin", "type": "stored:functions#ReturnType<typeof begin>", "scoped": true, "producer": { "method": "begin", "function": true, "params": [[{ "role": "param", "key": "requestId", "type": "string", "member": "requestId" }]], "returns": "stored:functions#ReturnType<typeof begin>" }, "facts": { "stored:functions#ReturnType<typeof begin>": { "supers": ["~stored:functions#ReturnType<typeof begin>"] } } };
        } } });
export default /*#__PURE__*/ globalThis.Object.defineProperties((users) => ({ users }), { "name": { "value": "default" }, __pixie: { value(__id) {
            switch (__id) {
                case "()stored:functions#Users": return makeUsers;
            }
            if (!__id)
                return { "pixie": 3, "name": "functions", "type": "stored:functions#ReturnType<typeof default>", "producer": { "method": "functions", "function": true, "params": [{ "role": "component", "key": "users", "type": "stored:functions#Users" }], "returns": "stored:functions#ReturnType<typeof default>" }, "facts": { "stored:functions#ReturnType<typeof default>": { "supers": ["~stored:functions#ReturnType<typeof default>"] } } };
        } } });
export class Mailer {
    static __pixie(__id) {
        switch (__id) {
            case "()stored:functions#Users": return makeUsers;
        }
        if (!__id)
            return { "pixie": 3, "name": "Mailer", "type": "stored:functions#Mailer", "params": [[{ "role": "component", "key": "users", "type": "stored:functions#Users", "member": "users" }]] };
    }
    users;
    constructor({ users }) {
        this.users = users;
    }
}
export class Report {
    db;
    static __pixie(__id) {
        switch (__id) {
            case "()stored:functions#ReturnType<typeof openReplica>": return openReplica;
        }
        if (!__id)
            return { "pixie": 3, "name": "Report", "type": "stored:functions#Report", "params": [{ "role": "component", "key": "db", "type": ["#Of", "stored:functions#Db", "stored:functions#ReturnType<typeof openReplica>"] }] };
    }
    constructor(db) {
        this.db = db;
    }
}
