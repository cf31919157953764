import type { Component, Factory, Options, Param, Scoped } from "pixie-ts/markers";

export interface Db {
  url: string;
}
export interface Client<Types = {}> {
  types?: Types;
}
export function openDb(url: Param<string> = "primary"): Factory<Db> {
  return { url };
}
export const openReplica = (url: Param<string> = "replica"): Factory<Db> => ({ url });
export const makeClient = (): Factory<Client> => ({});
export const makeUsers = ({ db, pageSize = 20 }: Options<{ db: ReturnType<typeof openReplica>; pageSize: number }>) => ({
  label: `${db.url} ${pageSize}`,
});
export type Users = ReturnType<typeof makeUsers>;
export const begin = ({ requestId }: Options<{ requestId: string }>): Scoped<{ id: string }> => ({ id: requestId });
export default (users: Component<Users>) => ({ users });

export class Mailer {
  readonly users: Users;
  constructor({ users }: Options<{ users: Users }>) {
    this.users = users;
  }
}
export class Report {
  constructor(readonly db: Component<ReturnType<typeof openReplica>>) {}
}
