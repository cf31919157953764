import type { Maker, Options, Scope, Scoped } from "pixie-ts/markers";

interface Dependencies {
  greeting: string;
  guest: string;
  visit: Maker<(guest: string) => Scope<Visit>>;
}
interface Visit {
  text: string;
}
export const makeVisit = ({ greeting, guest }: Options<Dependencies>): Scoped<Visit> => ({
  text: `${greeting}, ${guest}`,
});
export const makeDesk = ({ visit }: Options<Dependencies>) => ({
  greet: (guest: string) => visit(guest).get(makeVisit).text,
});
