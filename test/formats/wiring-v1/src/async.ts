// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import {
  AfterEvent,
  BeforeEvent,
  type Consumer,
  type Options,
  announceAdded,
  announceClose,
  announceFailures,
  announceLoad,
  announceObservers,
  announceRemoved,
  announceUnheard,
  buildSlots,
  byClass,
  consumer,
  instance,
  ofProducts,
  readValues,
  withSetters,
} from "pixie-ts/wired";
import {
  Jobs,
  Label,
  Ledger,
  Legacy,
  Monitor,
  Pool,
  Refund,
  Refunder,
  Reports,
  Sale,
  Store,
  Till,
  Unheard,
} from "./app.js";

export interface Values {
  readonly "store.key": string;
  readonly "label.text"?: string | undefined;
  readonly "till.opens"?: boolean | undefined;
  readonly "pool.size"?: number | undefined;
}

/** What a factory must not return unawares. */
const SIGNS = {
  observing: [
    [Ledger, "before", "on", "after"],
    [Monitor, "onLoad", "onClose", "onAdded", "onRemoved", "onObserver", "onFailure", "onUnheard"],
    [Refunder, "onRefund"],
  ],
} as const;

export async function wire(values: Values, options?: Options) {
  values = readValues(
    values,
    {
      "store.key": "string",
      "label.text": "string",
      "till.opens": "boolean",
      "pool.size": "integer",
    },
    ["store.key"],
  );
  return buildSlots(options, (slots, app) => {
    app.borrowed = Object.values(values);
    announceFailures(app, () => [{ calls: [[monitor.value, "onFailure"]] }]);
    announceUnheard(app, () => [{ calls: [[monitor.value, "onUnheard"]] }]);
    announceObservers(
      app,
      () => ofProducts([job.value, "", Refunder], [ledger.value, ""], [monitor.value, ""]),
      () => [{ calls: [[monitor.value, "onObserver"]] }],
    );
    announceClose(app, () => [{ calls: [[monitor.value, "onClose"]] }]);
    announceLoad(app, () => [{ calls: [[monitor.value, "onLoad"]] }], true);
    announceAdded(app, () => [
      ["store", store.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["label", label.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["job", job.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["legacy", legacy.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["ledger", ledger.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["monitor", monitor.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["till", till.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["reports", reports.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
      ["pool", pool.value, () => [{ calls: [[monitor.value, "onAdded"]] }]],
    ]);
    announceRemoved(app, () => [
      ["store", store.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["label", label.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["job", job.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["legacy", legacy.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["ledger", ledger.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["monitor", monitor.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["till", till.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["reports", reports.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
      ["pool", pool.value, () => [{ calls: [[monitor.value, "onRemoved"]] }]],
    ]);
    const fireSale: Consumer = consumer(app, byClass(
      [
        [Refund],
        () => [
          { as: BeforeEvent, calls: [[ledger.value, "before"]] },
          { calls: ofProducts([job.value, "onRefund", Refunder], [ledger.value, "on"]) },
          { as: AfterEvent, calls: [[ledger.value, "after"]] },
        ],
      ],
      [
        [Sale, Object],
        () => [
          { as: BeforeEvent, calls: [[ledger.value, "before"]] },
          { calls: [[ledger.value, "on"]] },
          { as: AfterEvent, calls: [[ledger.value, "after"]] },
        ],
      ],
    ));
    const fireUnheard: Consumer = consumer(app, byClass([[Unheard, Object], () => []]));

    const store = slots.add("store", [], () => new Store(values["store.key"]));
    const label = slots.add(
      "label",
      [],
      () => withSetters(Label.builder(), ["text", values["label.text"] ?? "Shop"]).build(),
      { signs: SIGNS },
    );
    const job = slots.add("job", [], () => Jobs.create(), { signs: SIGNS, routed: [Refunder] });
    const legacy = slots.add("legacy", [], () => instance("legacy", Legacy, new Legacy()));
    const ledger = slots.add("ledger", [], () => new Ledger());
    const monitor = slots.add("monitor", [], () => new Monitor());
    const till = slots.add(
      "till",
      [label],
      () => new Till(fireSale, fireUnheard, label.value, values["till.opens"]),
    );
    const pool = slots.addAsync(
      "pool",
      [store],
      () => Pool.open(values["pool.size"] ?? 4, store.value),
      { signs: SIGNS },
    );
    const reports = slots.add("reports", [pool], () => new Reports(pool.value));

    return () => ({
      store: store.value,
      label: label.value,
      job: job.value,
      legacy: legacy.value,
      ledger: ledger.value,
      monitor: monitor.value,
      till: till.value,
      reports: reports.value,
      pool: pool.value,
    });
  });
}
