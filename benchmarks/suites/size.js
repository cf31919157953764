import { benchmarks } from "../harness/workspace.js";
import { measureSize } from "../size.js";

export default {
  cases: ["minified", "gzipped"],
  contenders: [
    { name: "pixie", role: "ours", source: 'export { System } from "pixie-ts";' },
    {
      name: "tsyringe",
      role: "peer",
      source: 'import "reflect-metadata"; export { container, inject, singleton } from "tsyringe";',
    },
    { name: "inversify", role: "peer", source: 'export { Container, inject, injectable } from "inversify";' },
    { name: "awilix", role: "peer", source: 'export { asClass, createContainer } from "awilix";' },
    { name: "typed-inject", role: "peer", source: 'export { createInjector } from "typed-inject";' },
    { name: "needle-di", role: "peer", source: 'export { Container, inject, injectable } from "@needle-di/core";' },
    { name: "wessberg-di", role: "peer", source: 'export { DIContainer } from "@wessberg/di";' },
  ],
  metrics: [{ key: "size", title: "Size in a browser bundle", unit: "bytes" }],
  isExact: true,

  prepare(form, { source }) {
    return () => ({ size: measureSize(source, benchmarks)[form] });
  },

  targets: (results) => [
    { title: "System, gzipped", value: results.figure("size", "gzipped", "pixie"), limit: 9000, unit: "bytes" },
  ],
};
