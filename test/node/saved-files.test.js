import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, loaded, refused, warned } from "./app.js";

const { Values } = classes;
const base = { "app.properties": "v = new://Values" };
const TEXT = "Café “Zoë” 5 €";

const samples = {
  "a.properties": `# note\nv.text = ${TEXT}\nv.count = 1.5\n`,
  "a.yaml": `# note\nv.text: ${TEXT}\nv.count: 1.5\n`,
  "a.env": `# note\nV_TEXT=${TEXT}\nV_COUNT=1.5\n`,
  "a.json": `{\n"v.text": "${TEXT}",\n"v.count": 1.5\n}\n`,
};
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const encodings = {
  "UTF-8": (text) => text,
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
  "Windows-1252": (text) => Buffer.from(text.replace("“", "\x93").replace("”", "\x94").replace("€", "\x80"), "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
};
const layouts = {
  indentation: (text) => text.replace(/^/gm, text.includes("v.text:") ? "  " : " \t"),
  "blank lines": (text) => text.replaceAll("\n", "\n\n  \n"),
  "keys in another case": (text) => text.replace(/v.text/i, (key) => `V${key[1]}tExT`),
};

for (const [habit, save] of Object.entries({ ...encodings, ...layouts })) {
  test(`every format reads the same with ${habit}`, async () => {
    for (const [name, sample] of Object.entries(samples)) {
      const { text, count } = (await loaded({ ...base, [name]: save(sample) })).get(Values);
      assert.equal([name, text, count], [name, TEXT, 1.5]);
    }
    if (!(habit in encodings)) return;
    // One value gives too little to tell a code page by, or text from a key's bytes.
    const warnings = habit === "Windows-1252" ? [/not UTF-8/] : [];
    const system = await warned({ ...base, "m/v.text": save(`${TEXT}\n`) }, warnings, {
      sources: ["app.properties", "m"],
    });
    assert.is(system.get(Values).text, TEXT);
  });
}

test("no-break spaces around a key, and the mark of a joined file, are not part of anything", async () => {
  for (const line of ["\xa0v.text\xa0=\xa0a\xa0b", "v.text \xa0= a\xa0b", "\n\ufeffv.text=a\xa0b"]) {
    assert.is((await loaded({ ...base, "a.properties": line })).get(Values).text, "a\xa0b");
  }
});

test("bytes that are no text are refused", async () => {
  for (const [bytes, origin, pattern] of [
    [Buffer.from("v.text=a", "utf16le"), "a.env", /UTF-16 without/],
    [utf16("v.text=a").subarray(0, -1), "a.env", /middle of a character/],
    [Buffer.from("fffe000061000000", "hex"), "a.env", /UTF-32/],
    [Buffer.from("\xef\xbb\xbf\nv.text=\xe9", "latin1"), "a.env:2", /marked as UTF-8/],
  ]) {
    await refused({ ...base, "a.env": bytes }, [[origin, "INVALID_ENCODING", pattern]]);
  }
});

test("another code page, or UTF-8 with a stray byte, warns", async () => {
  const saved = (value) => ({ ...base, "a.properties": Buffer.from(`\nv.text=${value}`, "latin1") });
  await warned(saved("\xcf\xf0\xe8\xe2\xe5\xf2"), [/^a.properties:2: .*another code page/]);
  await warned(saved("Zo\xeb Caf\xc3\xa9"), [/^a.properties:2: .*looks like UTF-8/]);
  assert.is((await loaded(saved("«\xa0été\xa0» ação"))).get(Values).text, "«\xa0été\xa0» ação");
});

test("where the meaning is unclear, the error names the cause", async () => {
  for (const [line, code, pattern] of [
    ["v.count = 1,5", "INVALID_PARAM_VALUE", /point for decimals/],
    ['v.count = "15"', "INVALID_PARAM_VALUE", /Quotes/],
    ["v.count = 15 # items", "INVALID_PARAM_VALUE", /comment/],
    ["v.text = C:\\users\\me", "INVALID_PROPERTIES", /Windows path/],
    ["[database]", "INVALID_PROPERTIES", /\[section\]/],
    ["; note", "INVALID_PROPERTIES", /do not start a comment/],
    ['f = "new://Fake"', "INVALID_PROPERTIES", /in quotes/],
  ]) {
    await refused({ ...base, "a.properties": `\n${line}` }, [["a.properties:2", code, pattern]]);
  }
  await refused({ ...base, "a.env": "[database]\nwhat is this" }, [
    ["a.env:1", "INVALID_PROPERTIES", /\[section\]/],
    ["a.env:2", "INVALID_PROPERTIES", /not NAME=value/],
  ]);
});

test("reading goes on past a bad escape, and tells it from an escaped backslash", async () => {
  await refused({ ...base, "a.properties": "v.text = \\u\nv.tags = \\\\u\\u0041\nv.count = x\nv.text = \\\\\\u" }, [
    ["a.properties:1", "INVALID_PROPERTIES", /\\u/],
    ["a.properties:4", "INVALID_PROPERTIES", /\\u/],
    ["a.properties:3", "INVALID_PARAM_VALUE", /"x"/],
  ]);
});

test("a string that is not what it appears to be warns, unless it is written to be plain", async () => {
  for (const [name, doubtful, read, pattern, plain, meant = read] of [
    ["a.properties", 'v.text = "a"', '"a"', /quotes/, 'v.text = \\"a"'],
    ["a.properties", "v.text = a # b", "a # b", /after "#"/, "v.text = a \\# b"],
    ["a.properties", "v.text = a ", "a ", /ends with a space/, "v.text = a\\ "],
    ["a.properties", "v.text = C:\\temp", "C:\temp", /Windows path/, "v.text = C:\\\\temp", "C:\\temp"],
    ["a.env", "V_TEXT=a#b", "a", /cuts the value/, "V_TEXT='a#b'", "a#b"],
    ["a.env", 'V_TEXT="C:\\new"', "C:\new", /Windows path/, "V_TEXT='C:\\new'", "C:\\new"],
  ]) {
    assert.is((await warned({ ...base, [name]: doubtful }, [pattern])).get(Values).text, read);
    assert.is((await loaded({ ...base, [name]: plain })).get(Values).text, meant);
  }
});

test("a key set twice in one file warns with both lines, and the later wins", async () => {
  for (const [name, text] of Object.entries({
    "a.properties": "v.text = a\n\nV.TEXT = b",
    "a.env": "V_TEXT=a\n\nV_TEXT=b",
    "a.json": '{"v": {"text": "a"},\n\n"v.text": "b"}',
  })) {
    assert.is((await warned({ ...base, [name]: text }, [/line 1 and again on line 3/])).get(Values).text, "b");
  }
});

test.run();
