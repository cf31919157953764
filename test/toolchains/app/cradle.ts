import type makeReceipt from "./receipt.js";
import type { makeStock, makeTax } from "./stock.js";

declare global {
  interface ShopCradle {
    receipt: ReturnType<typeof makeReceipt>;
    shelves: number;
    stock: ReturnType<typeof makeStock>;
    tax: ReturnType<typeof makeTax>;
  }
}
