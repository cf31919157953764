export { Desk } from "./desk.ts";
export { Guestbook } from "./guestbook.ts";
export { Phrases } from "./phrases.ts";
export { Signer } from "./signer.ts";
