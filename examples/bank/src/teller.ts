import type { Options } from "pixie-ts/markers";
import type { Dependencies } from "./dependencies.ts";

export const makeTeller = ({ openRequest, log }: Options<Dependencies>) => ({
  transfer(requestId: string, from: string, to: string, amount: number) {
    const request = openRequest(requestId);
    try {
      request.value.move(from, to, amount);
      log.info(`${requestId} moved ${amount} from ${from} to ${to}`);
    } catch (error) {
      log.info(`${requestId} failed: ${(error as Error).message}`);
    } finally {
      request.close();
    }
  },
});
