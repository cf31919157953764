import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, load, loaded, refused, warned } from "./app.js";

const { Cart, Fake, Stripe, Twins, Values } = classes;
const app = { "app.properties": "stripe = new://Stripe\nstripe.apiKey = file\nmy-cart = new://Cart" };
const withEnv = (env) => ({ env, envPrefix: "APP_" });

test("a variable spells a key with or without breaks between its words", async () => {
  for (const name of ["APP_STRIPE_API_KEY", "APP_STRIPE_APIKEY", "APP_STRIPE__API_KEY", "app_stripe.apiKey"]) {
    assert.is((await loaded(app, withEnv({ [name]: "env" }))).get(Stripe).apiKey, "env", name);
  }
});

test("the environment is read only with a prefix, which also filters .env files", async () => {
  const env = { STRIPE_API_KEY: "env", APP_STRIPE_API_KEY: "env" };
  assert.is((await loaded(app, { env })).get(Stripe).apiKey, "file");
  const system = await loaded({ ...app, ".env": "OTHER=1\nSTRIPE_API_KEY=no\nAPP_STRIPE_RETRIES=9" }, withEnv({}));
  assert.equal([system.get(Stripe).apiKey, system.get(Stripe).retries], ["file", 9]);
  assert.is((await load(app, { envPrefix: "" })).error.code, "INVALID_ARGUMENT");
});

test("variables reach auto-created components, shared defaults and references", async () => {
  const env = { APP_POOL_MAX_SIZE: "9", APP_RETRIES: "5", APP_SPARE: "new://Fake", APP_MY_CART_PROCESSOR: "@spare" };
  const system = await loaded(app, withEnv(env));
  assert.equal([system.get(Cart).pool.maxSize, system.get(Stripe).retries], [9, 5]);
  assert.instance(system.get(Cart).processor, Fake);
});

test("a variable swaps a class, and others configure the new one", async () => {
  const files = { "app.properties": "myPay = new://Fake\ncart = new://Cart" };
  const env = { APP_MY_PAY: "new://../out/app.js#Stripe", APP_MY_PAY_API_KEY: "k" };
  assert.is((await loaded(files, withEnv(env))).get(Cart).processor.apiKey, "k");
});

test("a variable declares the component that a file refers to", async () => {
  const files = { "app.properties": "cart = new://Cart\ncart.processor = @myPay" };
  assert.instance((await loaded(files, withEnv({ APP_MY_PAY: "new://Fake" }))).get(Cart).processor, Fake);
});

test("a variable overrides or adds an entry of a map", async () => {
  const files = { "app.properties": "v = new://Values\nv.limits.goldTier = 1" };
  const system = await loaded(files, withEnv({ APP_V_LIMITS_GOLD_TIER: "2", APP_V_LIMITS_FREE_TIER: "3" }));
  assert.equal([...system.get(Values).limits].flat(), ["goldTier", 2, "free_tier", 3]);
});

test("an ambiguous variable is an error, whose remedy works", async () => {
  const files = { "app.properties": "t = new://Twins" };
  const pattern = /t.apiKey, t.api.key.*APP_T__APIKEY, APP_T__API__KEY/;
  await refused(files, [["APP_T_API_KEY", "AMBIGUOUS_VARIABLE", pattern]], withEnv({ APP_T_API_KEY: "x" }));
  const { a, b } = (await loaded(files, withEnv({ APP_T__APIKEY: "a", APP_T__API__KEY: "b" }))).get(Twins);
  assert.equal([a, b], ["a", "b"]);
});

test("two variables that disagree about one key are an error", async () => {
  const env = { APP_STRIPE_APIKEY: "a", APP_STRIPE_API_KEY: "b" };
  await refused(app, [["APP_STRIPE_API_KEY", "DUPLICATE_PROPERTY", /APP_STRIPE_APIKEY sets it/]], withEnv(env));
});

test("an unknown variable warns in the process, and fails in a file", async () => {
  await warned(app, [/^APP_STRIPE_RETRYS: .*Did you mean "APP_STRIPE_RETRIES"/], withEnv({ APP_STRIPE_RETRYS: "1" }));
  const files = { ...app, ".env": "\nSTRIPE=Fake" };
  await refused(files, [[".env:2", "UNKNOWN_PROPERTY", /STRIPE.*new:\/\//]]);
  await warned(files, [/^.env:2/], { warnOnUnusedProperties: true });
});

test("a bad value names its variable", async () => {
  await refused(app, [["APP_STRIPE_RETRIES", "INVALID_PARAM_VALUE", /"x"/]], withEnv({ APP_STRIPE_RETRIES: "x" }));
});

test.run();
