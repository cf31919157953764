// What `new://` may name in shop.properties.
export { AuditRepository, AuditTrail } from "./audit.js";
export { Checkout } from "./checkout.js";
export { ListOrders, PlaceOrder, ShowAudit } from "./handlers.js";
export { OrderRepository } from "./orders.js";
export { CardProcessor, InvoiceProcessor } from "./payments.js";
export { Receipts } from "./receipts.js";
export { WebServer } from "./server.js";
export { Store } from "./store.js";
