import { programs } from "../support/programs.js";

const test = programs("conversion");

/** A program that converts each text to the type, and expects a value or a message. */
function converts(title, type, accepted, refused, declarations = "") {
  test(
    title,
    `
    ${declarations}
    class Holder { constructor(@Param readonly value: ${type}) {} }
    const read = (text: string) => Instance.builder(Holder, "h").param("value", text).build().value;
    const accepted: [string, unknown][] = ${accepted};
    for (const [text, value] of accepted) assert.deepEqual(read(text), value, text);
    const refused: [string, RegExp?][] = ${refused};
    for (const [text, message = /cannot be converted/] of refused) {
      const [issue] = issuesOf(() => read(text));
      assert.ok(issue instanceof InvalidParamValueError, text);
      assert.match(issue.message, message);
    }
  `,
  );
}

converts(
  "a string is the text as it is",
  "string",
  `[["00420", "00420"], [" a ", " a "], ["", ""], ["new://X", "new://X"], ["@a", "@a"]]`,
  "[]",
);

converts(
  "a number is the whole text, and is never rounded",
  "number",
  `[[" 12 ", 12], ["-1.5", -1.5], ["+.5", 0.5], ["1e3", 1000], ["007", 7], ["9007199254740992", 2 ** 53]]`,
  `[[""], ["12px"], ["0x10"], ["1_000"], ["NaN"], ["Infinity"], ["1e999"], ["9007199254740993"], ["9007199254740993.0"],
    ["1,5", /Use a point for decimals/], ['"12"', /Quotes are part of a value/], ["12 # seconds", /A comment needs a line of its own/]]`,
);

converts(
  "an Int is whole",
  "Int",
  `[["12", 12], ["-3", -3]]`,
  `[["1.5", /"1.5" cannot be converted to Int. Write a whole number/], [""], ["9007199254740993"]]`,
);

converts(
  "a bigint is whole and exact",
  "bigint",
  `[["9007199254740993", 9007199254740993n], ["-1", -1n]]`,
  `[[""], ["1.0"], ["0x1"], ["1n"]]`,
);

converts(
  "a boolean has four spellings each way",
  "boolean",
  `[...["true", "YES", "On", "1"].map((text): [string, unknown] => [text, true]), ...["False", "no", "OFF ", "0"].map((text): [string, unknown] => [text, false])]`,
  `[[""], ["y", /Write true\\/false, yes\\/no, on\\/off or 1\\/0/], ["2"]]`,
);

converts(
  "a numeric enum takes a name or a value",
  "Level",
  `[["High", 5], ["low", -1], ["5", 5]]`,
  `[["2", /Use one of: Low, High\\./], [""]]`,
  "enum Level { Low = -1, High = 5 }",
);

converts(
  "a const string enum takes a name or a value",
  "Mode",
  `[["Fast", "f"], ["S", "s"], ["slow", "s"]]`,
  `[["x", /Use one of: Fast, Slow\\./]]`,
  `const enum Mode { Fast = "f", Slow = "s" }`,
);

converts(
  "a literal union takes the exact case first, and never guesses between two",
  `"ab" | "AB" | "cd" | 3`,
  `[["ab", "ab"], ["AB", "AB"], ["Cd", "cd"], ["3", 3]]`,
  `[["Ab", /Use one of: AB, ab, cd, 3\\./]]`,
);

converts(
  "a mixed union tries its literals, then its other members",
  `number | "auto" | boolean`,
  `[["AUTO", "auto"], ["1", 1], ["off", false]]`,
  `[["x", /Use one of: auto, number, boolean\\./]]`,
);

converts(
  "a branded primitive converts as its primitive",
  "Port",
  `[["80", 80]]`,
  `[["x"]]`,
  `type Port = number & { readonly brand: "port" };`,
);

converts(
  "a URL is absolute",
  "URL",
  `[[" http://localhost/a ", new URL("http://localhost/a")]]`,
  `[["/a", /Write an absolute URL/]]`,
);

converts("a RegExp is its source", "RegExp", `[["^a+$", /^a+$/]]`, `[["(", /Write a valid regular expression/]]`);

converts(
  "a Date is ISO 8601, on a day that exists",
  "Date",
  `[["2024-02-29", new Date(Date.UTC(2024, 1, 29))], ["2024-01-02T03:04:05.5+01:00", new Date(Date.UTC(2024, 0, 2, 2, 4, 5, 500))]]`,
  `[["2023-02-29", /ISO 8601/], ["2024-04-31T00:00Z"], ["2024-13-01"], ["2024-01-01T25:00Z"], ["01/02/2024"], ["March 3"], ["5"]]`,
);

converts(
  "a Duration adds up its terms",
  "Duration",
  `[["500ms", new Duration(500)], ["30 Seconds", new Duration(30000)], ["1 day and 5 hours", new Duration(104400000)], ["1h30m", new Duration(5400000)],
    ["1.1 s", new Duration(1100)], ["2 min, 1 s", new Duration(121000)], ["0", new Duration(0)]]`,
  `[["", /A duration is a number and a unit/], ["30"], ["5 parsecs"], ["-1s"], ["1 day and"], ["1,5 s", /Use a point/]]`,
);

converts(
  "a Size is in powers of 1024",
  "Size",
  `[["512 bytes", new Size(512)], ["2.5 gb", new Size(2684354560)], ["1KiB", new Size(1024)]]`,
  `[["512", /A size is a number and a unit/], ["1 xb"]]`,
);

converts(
  "a TimeUnit is its name",
  "TimeUnit",
  `[["Seconds", TimeUnit.SECONDS]]`,
  `[["fortnights", /Use one of: NANOSECONDS/]]`,
);

converts(
  "a list is separated by commas",
  "readonly number[]",
  `[["1, 2,3", [1, 2, 3]], [" ", []]]`,
  `[["1,x", /"x" cannot be converted to number/], ["1,,2"]]`,
);

converts("a set is a list without repeats", "Set<string>", `[["a, b, a", new Set(["a", "b"])], ["", new Set()]]`, "[]");

converts(
  "a map is key=value lines",
  "Map<Int, Duration>",
  `[["1=2s\\r\\n\\n 3 = 4ms", new Map([[1, new Duration(2000)], [3, new Duration(4)]])], ["", new Map()]]`,
  `[["1", /a line has no "="/], ["x=1s"], ["1=x", /h.value.1: "x"/]]`,
);

converts("a record is key=value lines too", "Record<string, string>", `[["a=b=c", { a: "b=c" }]]`, "[]");

converts(
  "a class is made by its constructor from one string, before a static method",
  "Money",
  `[[" 5 ", new Money("5")]]`,
  `[["bad", /"bad" cannot be converted to Money. not money/]]`,
  `class Money { constructor(readonly text: string) { if (text === "bad") throw new Error("not money"); } static parse(text: string) { return new Money("static"); } }`,
);

converts(
  "a class is made by a static method of any name",
  "Color",
  `[["red", Color.RED]]`,
  `[["mauve"]]`,
  `class Color { static RED = new Color(1); private constructor(readonly n: number) {} static count(text: string) { return 1; } static named(text: string) { return text === "red" ? this.RED : undefined; } }`,
);

converts(
  "a type with no conversion says what to do",
  "Shape",
  "[]",
  `[["x", /Register a converter<Shape>, give the class a constructor or static method that takes one string, or use @Component/]]`,
  "interface Shape {}",
);

test(
  "sub-keys fill a map, keep their case, and go over its lines",
  `
  class Quota { constructor(@Param @Default("z=0") readonly limits: Map<string, number>) {} }
  const text = \`
    a = new://Quota
    a.limits = Alpha=1\\\\nbeta=2
    a.LIMITS.Alpha = 10
    a.limits.x.y = 3
    b = new://Quota
    limits.shared = 4
  \`;
  assert.deepEqual(new System(text, { classes: [Quota] }).getAll(Quota).map(({ limits }) => [...limits]), [[["Alpha", 10], ["beta", 2], ["x.y", 3]], [["shared", 4]]]);
  assert.deepEqual([...new System().get(Quota).limits], [["z", 0]]);
`,
);

test(
  "a registered converter goes first, for its exact type, in lists too",
  `
  interface Box<T> { value: T }
  class App { constructor(@Param readonly n: number, @Param readonly words: Box<string>[], @Param readonly size: Box<number>) {} }
  const converters = [
    converter<number>((text) => parseInt(text, 16)),
    converter<Box<string>>((value) => ({ value })),
    converter<Box<number>>((text) => ({ value: text.length })),
  ];
  const app = new System("n = ff\\nwords = a, b\\nsize = four ", { classes: [App], converters }).get(App);
  assert.deepEqual(app, new App(255, [{ value: "a" }, { value: "b" }], { value: 4 }));
`,
);

test(
  "what a converter throws is the cause",
  `
  const refusal = new Error("no");
  class App { constructor(@Param n: number) {} }
  const converters = [converter<number>(() => { throw refusal; })];
  assert.equal(issuesOf(() => Instance.builder(App, { converters }).param("n", "1").build())[0].cause, refusal);
`,
);

test.run();
