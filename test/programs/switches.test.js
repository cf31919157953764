import { programs } from "../support/programs.js";

const test = programs("off://, replace, strict and disposeWith");

test(
  "off:// takes back a declaration with its properties, and nothing is auto-created in its place",
  `
  class Metrics { constructor(@Param port: number) {} }
  class Optional { constructor(@Component readonly all: Metrics[], @Component readonly one?: Metrics, @Component @Default("metrics") readonly named?: Metrics) {} }
  class ByType { constructor(@Component metrics: Metrics) {} }
  class ByName { constructor(@Component @Default("metrics") metrics: Metrics) {} }
  const text = "metrics = new://Metrics \\n metrics.port = x \\n metrics = off://";
  const system = new System(text, { classes: [Metrics] });
  assert.deepEqual([system.get(Optional), system.find(Metrics), system.getAll<object>().length], [new Optional([]), undefined, 2]);
  const errors = [
    issuesOf(() => system.get(ByType))[0], issuesOf(() => system.get(ByName))[0],
    thrownBy(() => system.get(Metrics)), thrownBy(() => system.get(Metrics, "metrics")),
  ];
  for (const { message } of errors) assert.match(message, /"metrics" is switched off by line 3/);
  assert.ok(new System(text + "\\n metrics = new://Metrics \\n metrics.port = 1", { classes: [Metrics] }).find(Metrics));
`,
);

test(
  "off:// with no declaration before it is plain text",
  `
  class Lamp { constructor(@Param readonly mode: string) {} }
  assert.equal(new System("mode = off://", { classes: [Lamp] }).get(Lamp).mode, "off://");
  assert.equal(issuesOf(() => new System("metrcs = off://"))[0].code, "UNKNOWN_PROPERTY");
`,
);

test(
  "replace builds nothing of the type, and gives the double by type, by name and as a root",
  `
  interface Mailer { send(): string }
  class Smtp implements Mailer { constructor(@Param host: string) { throw new Error("built"); } send() { return "smtp"; } }
  class Queue implements Mailer { constructor() { throw new Error("built"); } send() { return "queue"; } }
  class Auto implements Mailer { send() { return "auto"; } }
  class App {
    constructor(
      @Component readonly any: Mailer, @Component readonly named: Mailer, @Component readonly smtp: Smtp, @Component readonly auto: Auto,
      @Component readonly all: Mailer[], @Component readonly make: Maker<() => Mailer>,
    ) {}
  }
  const double = { send: () => "double" };
  const system = System.builder({ classes: [Smtp, Queue, App], strict: true })
    .properties("a = new://Smtp \\n a.host = x \\n b = lazy://Queue \\n app = new://App \\n app.named = @b")
    .replace<Mailer>(double)
    .build();
  const { any, named, smtp, auto, all, make } = system.get(App);
  assert.deepEqual([...new Set([any, named, smtp, auto, ...all, make(), system.get(Queue)])], [double]);
  assert.equal(all.length, 1);
`,
);

test(
  "strict fails on a warning before it builds, but not on what warnOnUnusedProperties allows",
  `
  let built = 0;
  class Counter {}
  class Desk { constructor(@Component counter: Counter) { built++; } }
  const logger = recordingLogger();
  const builder = () => System.builder({ strict: true, logger }).definition(Desk);
  assert.equal(issuesOf(() => builder().comp("counter", new Date()).build())[0].code, "DOUBTFUL_VALUE");
  assert.equal(issuesOf(() => builder().add({ untyped: true }).build())[0].code, "UNTYPED_VALUE");
  assert.deepEqual([built, logger.warnings], [0, []]);
  builder().param("stray", 1).warnOnUnusedProperties().build();
  assert.equal(logger.warnings.length, 1);
`,
);

test(
  "strict closes the System and fails if an observer of PixieLoad does",
  `
  const log: string[] = [];
  class Base { [Symbol.dispose]() { log.push("disposed"); } }
  class Throws extends Base { on(@Observes load: PixieLoad) { throw new Error("throws"); } }
  class Rejects extends Base { async on(@Observes load: PixieLoad) { log.push("called"); await settle(); throw new Error("rejects"); } }
  class Promises extends Base { on(@Observes load: PixieLoad) { return settle(); } }
  const options = { classes: [Throws, Rejects, Promises], strict: true, logger: recordingLogger() };
  const system = new System(undefined, options);
  assert.deepEqual([issuesOf(() => system.load("t = new://Throws")), log.splice(0)], [[new Error("throws")], ["disposed"]]);
  assert.equal(thrownBy(() => system.load("")).code, "SYSTEM_CLOSED");
  assert.deepEqual([issuesOf(() => new System("r = new://Rejects", options))[0].code, log], ["ASYNC_REQUIRED", []]);
  assert.deepEqual([issuesOf(() => new System("p = new://Promises", options))[0].code, log.splice(0)], ["ASYNC_REQUIRED", ["disposed"]]);
  export default async () => {
    await assert.rejects(System.create("r = new://Rejects", options), { issues: [new Error("rejects")], component: "Rejects" });
    assert.deepEqual(log, ["called", "disposed"]);
    await System.create("p = new://Promises", options);
    await System.create("r = new://Rejects", { ...options, strict: false });
  };
`,
);

test(
  "disposeWith lets the System end what closes under another name",
  `
  const log: string[] = [];
  class Pool { async end() { await settle(); log.push("ended"); } [Symbol.dispose]() { log.push("own"); } }
  class Pools { @Factory static open(): Pool { return disposeWith(new Pool(), (pool) => pool.end()); } }
  assert.equal(thrownBy(() => disposeWith(Object.freeze({}), () => {})).code, "INVALID_ARGUMENT");
  export default async () => {
    const system = new System("pool = new://Pools", { classes: [Pools] });
    assert.deepEqual([Reflect.ownKeys({ ...system.get(Pool) }), thrownBy(() => system.close()).code], [[], "ASYNC_REQUIRED"]);
    await system.closeAsync();
    assert.deepEqual(log, ["ended"]);
  };
`,
);

test(
  "a Secret is a string that no message shows",
  `
  class Login { constructor(@Param readonly phrase: Secret, @Param readonly pins: Map<Int, Secret>) {} }
  const load = (pins: string) => new System({ l: "new://Login", "l.phrase": " open sesame", "l.pins": pins }, { classes: [Login] });
  assert.equal(load("1=a").get(Login).phrase, " open sesame");
  assert.doesNotMatch(reportOf(() => load("hunter2=1"))[0], /hunter2/);
`,
);

test(
  "a double keeps the places and the names of what it replaces, also where a name chooses the type arguments",
  `
  interface Pay {}
  class Stripe implements Pay { stripe = 1; }
  class Paypal implements Pay { paypal = 1; }
  class Repo<T> { items: T[] = []; }
  class App { constructor(@Component readonly first: Pay, @Component readonly all: Map<string, Pay>, @Component @Default("r") readonly repo: Repo<Pay>) {} }
  const builder = () => System.builder({ classes: [Stripe, Paypal, Repo] }).properties("s = new://Stripe \\n p = new://Paypal \\n r = new://Repo");
  const [paypal, repo] = [new Paypal(), new Repo<Pay>()];
  const app = builder().replace<Paypal>(paypal).replace<Repo<Pay>>(repo).build().get(App);
  assert.ok(app.first instanceof Stripe && app.all.get("p") === paypal && app.repo === repo);
  assert.deepEqual([...builder().replace<Pay>(paypal).build().get(App).all], [["s", paypal], ["p", paypal]]);
`,
);

test(
  "a double that replaces nothing, or that cannot be one, gets a warning",
  `
  class Gateway {}
  class Fake extends Gateway { fake = true; }
  const logger = recordingLogger();
  const builder = () => System.builder({ logger }).definition(Gateway, "gateway");
  builder().replace(new Fake()).build();
  builder().add("gateway", Promise.resolve(new Fake())).build();
  builder().replace<Gateway>(new Fake()).build();
  assert.deepEqual(logger.warnings, [
    "replace<Fake>() replaces no component. State the type: replace<Gateway>(...).",
    "gateway: a Promise stands for the declared Gateway. Add an object, or rename it.",
  ]);
`,
);

test(
  "strict charges a failure to the load whose event it was, whatever kind of promise rejected",
  `
  const slow = gate();
  class Ear {
    on(@Observes { properties }: PixieLoad) { return properties.has("ear") ? settle() : { then: (_: unknown, reject: (error: Error) => void) => reject(new Error("no")) }; }
  }
  class Busy { on(@Observes { properties }: PixieLoad) { return properties.has("ear") ? undefined : slow; } }
  export default async () => {
    const system = new System(undefined, { classes: [Ear, Busy], strict: true, logger: recordingLogger() });
    const [first, second] = [system.loadAsync("ear = new://Ear \\n busy = new://Busy"), system.loadAsync("")];
    await first;
    slow.open();
    await assert.rejects(second, { issues: [new Error("no")] });
  };
`,
);

test(
  "the function of disposeWith may use the object's own disposal",
  `
  const log: string[] = [];
  class Link { [Symbol.dispose]() { log.push("sync"); } async [Symbol.asyncDispose]() { log.push("async"); } }
  export default async () => {
    await disposeWith(new Link(), (link) => (link[Symbol.dispose](), link[Symbol.asyncDispose]()))[Symbol.asyncDispose]();
    assert.deepEqual(log, ["sync", "async"]);
  };
`,
);

test.run();
