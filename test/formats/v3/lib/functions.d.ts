import type { Component, Factory, Options, Param, Scoped } from "pixie-ts/markers";
export interface Db {
    url: string;
}
export interface Client<Types = {}> {
    types?: Types;
}
export declare function openDb(url?: Param<string>): Factory<Db>;
export declare const openReplica: (url?: Param<string>) => Factory<Db>;
export declare const makeClient: () => Factory<Client>;
export declare const makeUsers: ({ db, pageSize }: Options<{
    db: ReturnType<typeof openReplica>;
    pageSize: number;
}>) => {
    label: string;
};
export type Users = ReturnType<typeof makeUsers>;
export declare const begin: ({ requestId }: Options<{
    requestId: string;
}>) => Scoped<{
    id: string;
}>;
declare const _default: (users: Component<Users>) => {
    users: {
        label: string;
    };
};
export default _default;
export declare class Mailer {
    readonly users: Users;
    constructor({ users }: Options<{
        users: Users;
    }>);
}
export declare class Report {
    readonly db: Component<ReturnType<typeof openReplica>>;
    constructor(db: Component<ReturnType<typeof openReplica>>);
}
