import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { Component, Default, Factory, Param, type Int } from "pixie-ts";

export interface Reply {
  readonly status: number;
  readonly body: unknown;
}

export interface Handler {
  /** The method and the path, as in `GET /orders`. */
  readonly route: string;
  /** `body` is the request's JSON, or `undefined` if it holds none. */
  handle(body: unknown): Promise<Reply>;
}

/** Serves JSON on the loopback interface. */
export class WebServer {
  readonly url: string;

  private constructor(private readonly server: Server) {
    const { address, port } = server.address() as AddressInfo;
    this.url = `http://${address}:${port}`;
    console.log(`server: listening on ${this.url}`);
  }

  @Factory
  static async listen(@Param @Default("8080") port: Int, @Component handlers: Handler[]): Promise<WebServer> {
    const server = createServer(async (request, response) => {
      const { status, body } = await answer(request, handlers);
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    });
    await once(server.listen(port, "127.0.0.1"), "listening");
    return new WebServer(server);
  }

  /** The handlers need the store, so the System waits for this before it closes the store. */
  async [Symbol.asyncDispose](): Promise<void> {
    await once(this.server.close(), "close");
    console.log("server: stopped");
  }
}

async function answer(request: IncomingMessage, handlers: Handler[]): Promise<Reply> {
  const route = `${request.method} ${request.url}`;
  const handler = handlers.find((candidate) => candidate.route === route);
  if (!handler) return { status: 404, body: { error: `nothing handles ${route}` } };
  try {
    return await handler.handle(await json(request).catch(() => undefined));
  } catch (error) {
    console.error(error);
    return { status: 500, body: { error: "the request failed" } };
  }
}
