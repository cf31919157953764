import { test } from "uvu";
import * as assert from "uvu/assert";
import { pixie } from "./command.js";

const APP = "--classes ../out/app.js";

test("describe lists each property with its type, default, value and origin", () => {
  const files = { "a.properties": "stripe = new://Stripe\ncart = new://Cart" };
  const result = pixie(`describe a.properties ${APP} --env-prefix APP_`, files, { env: { APP_STRIPE_API_KEY: "k" } });
  const table = `\
PROPERTY          TYPE       DEFAULT  VALUE     FROM
stripe            Stripe                        a.properties:1
  stripe.apiKey   string              (hidden)  APP_STRIPE_API_KEY
  stripe.retries  Int        3        3         @Default
cart              Cart                          a.properties:2
  cart.processor  Processor           @stripe   by type
  cart.pool       Pool                Pool      by type
Pool              Pool                          auto-created
  Pool.maxSize    number                        initializer
`;
  assert.equal(result, { status: 0, stdout: table, stderr: "" });
});

test("describe --json shows shared defaults, the entries of maps, and what is missing", () => {
  const { status, stdout } = pixie(`describe a.properties --json ${APP}`, {
    "a.properties": "s = new://Stripe\nretries = 9\nv = new://Values\nv.limits.a = 1\nv.processors = @s",
  });
  const { ok, components, problems } = JSON.parse(stdout);
  assert.equal([status, ok, problems.map(({ code }) => code)], [1, false, ["MISSING_REQUIRED_PARAM"]]);
  assert.equal(components[0], {
    name: "s",
    type: "Stripe",
    origin: "a.properties:1",
    properties: [
      { key: "s.apiKey", type: "string", default: null, value: null, hidden: false, from: "missing", origin: null },
      {
        key: "s.retries",
        type: "Int",
        default: "3",
        value: "9",
        hidden: false,
        from: "source",
        origin: "a.properties:2",
      },
    ],
  });
  assert.equal(
    components[1].properties.slice(-3).map(({ key, value, from }) => [key, value, from]),
    [
      ["v.tags", null, "absent"],
      ["v.limits.a", "1", "source"],
      ["v.processors", "@s", "source"],
    ],
  );
});

test.run();
