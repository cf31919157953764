import { runDay } from "./day.ts";

export default {
  async fetch(_request: Request, env: { SIGNING_KEY: string }): Promise<Response> {
    return new Response(await runDay(env.SIGNING_KEY));
  },
};
