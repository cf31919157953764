import type { makeTeller } from "./teller.ts";

export function runDay(teller: ReturnType<typeof makeTeller>) {
  teller.transfer("first", "ada", "bo", 30);
  teller.transfer("second", "bo", "ada", 80);
}
