import type { Name } from "pixie-ts/markers";

export default (name: Name) => ({ name });
