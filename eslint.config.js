import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["build", "dist", "**/out", "test/formats/*.min.js"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["{runtime,transformer,cli}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // The core runs in a browser under a strict content security policy.
    files: ["runtime/**/*.ts"],
    ignores: ["runtime/node/**"],
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-globals": ["error", "process", "Buffer", "require", "Proxy"],
      "no-restricted-imports": ["error", { patterns: [{ regex: "^[^.]", message: "runtime/ imports nothing." }] }],
    },
  },
  {
    // The compiler's own output, kept byte for byte. It still imports the decorators that the transformer removed.
    files: ["test/formats/v*/lib/*.js"],
    rules: { "@typescript-eslint/no-unused-vars": "off" },
  },
  {
    // It has the default type argument that postgres.js has.
    files: ["test/formats/v3/*/functions*.ts"],
    rules: { "@typescript-eslint/no-empty-object-type": "off" },
  },
  {
    // The type of a parameter is all that makes it an observer's or a dependency.
    files: ["test/formats/wiring-v*/src/*.ts"],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
];
