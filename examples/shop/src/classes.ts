// What `new://` may name in shop.properties.
export { Checkout } from "./checkout.js";
export { RequestLog, RootLog } from "./log.js";
export { Outbox } from "./outbox.js";
export { CardProcessor, InvoiceProcessor } from "./payments.js";
export { Receipts } from "./receipts.js";
export { WebServer } from "./server.js";
export { Store } from "./store.js";
