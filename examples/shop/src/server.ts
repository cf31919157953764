import type { AddressInfo } from "node:net";
import fastify, { type FastifyInstance } from "fastify";
import { Component, Factory, Param, type Int, type Maker, type Scope } from "pixie-ts";
import type { Checkout } from "./checkout.js";
import type { Customer, Orders } from "./orders.js";
import { Declined } from "./payments.js";

/** Each call opens a scope with a new `T`, the customer, a logger and a transaction. */
type Open<T> = Maker<(requestId: string, customer: Customer) => Promise<Scope<T>>>;

// A real shop would authenticate its customer. This one believes a header.
type Signed = { Headers: { customer: string } };
const headers = { type: "object", required: ["customer"] };
const body = { type: "array", items: { type: "string" }, minItems: 1 };

export class WebServer {
  readonly url: string;

  private constructor(private readonly app: FastifyInstance) {
    const { address, port } = app.server.address() as AddressInfo;
    this.url = `http://${address}:${port}`;
    console.log(`server: listening on ${this.url}`);
  }

  @Factory
  static async listen(
    @Param port: Int,
    @Component checkout: Open<Checkout>,
    @Component orders: Open<Orders>,
  ): Promise<WebServer> {
    const app = fastify();

    app.post<Signed & { Body: string[] }>("/orders", { schema: { headers, body } }, async (request, reply) => {
      await using scope = await checkout(request.id, { email: request.headers.customer });
      const placed = await scope.value.place(request.body);
      reply.code(201);
      return placed;
    });

    app.get<Signed>("/orders", { schema: { headers } }, async (request) => {
      await using scope = await orders(request.id, { email: request.headers.customer });
      return await scope.value.all();
    });

    app.setErrorHandler((error, _, reply) =>
      error instanceof Declined ? reply.code(422).send({ error: error.message }) : reply.send(error),
    );

    // A connection that is kept alive after its last answer would hold up the close.
    app.addHook("onSend", async (_, reply) => {
      if (!app.server.listening) reply.header("connection", "close");
    });

    await app.listen({ port, host: "127.0.0.1" });
    return new WebServer(app);
  }

  /** Waits for the requests in flight. The makers work until this ends, and the store closes after it. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.app.close();
    console.log("server: stopped");
  }
}
