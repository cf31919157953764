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
  build,
  byClass,
  consumer,
  instance,
  ofProducts,
  product,
  readValues,
  withSetters,
} from "pixie-ts/wired";
import { Jobs, Label, Ledger, Legacy, Monitor, Refund, Refunder, Sale, Store, Till, Unheard } from "./app.js";

export interface Values {
  readonly "store.key": string;
  readonly "label.text"?: string | undefined;
  readonly "till.opens"?: boolean | undefined;
}

const NAMES = ["store", "label", "job", "legacy", "ledger", "monitor", "till"];

/** What a factory must not return unawares. */
const SIGNS = {
  observing: [
    [Ledger, "before", "on", "after"],
    [Monitor, "onLoad", "onClose", "onAdded", "onRemoved", "onObserver", "onFailure", "onUnheard"],
    [Refunder, "onRefund"],
  ],
} as const;

export function wire(values: Values, options?: Options) {
  values = readValues(
    values,
    { "store.key": "string", "label.text": "string", "till.opens": "boolean" },
    ["store.key"],
  );
  return build(NAMES, options, (built, app) => {
    app.borrowed = Object.values(values);
    announceFailures(app, () => [{ calls: [[monitor, "onFailure"]] }]);
    announceUnheard(app, () => [{ calls: [[monitor, "onUnheard"]] }]);
    announceObservers(
      app,
      () => ofProducts([job, "", Refunder], [ledger, ""], [monitor, ""]),
      () => [{ calls: [[monitor, "onObserver"]] }],
    );
    announceClose(app, () => [{ calls: [[monitor, "onClose"]] }]);
    announceLoad(app, () => [{ calls: [[monitor, "onLoad"]] }]);
    announceAdded(app, () => [
      ["store", store, () => [{ calls: [[monitor, "onAdded"]] }]],
      ["label", label, () => [{ calls: [[monitor, "onAdded"]] }]],
      ["job", job, () => [{ calls: [[monitor, "onAdded"]] }]],
      ["legacy", legacy, () => [{ calls: [[monitor, "onAdded"]] }]],
      ["ledger", ledger, () => [{ calls: [[monitor, "onAdded"]] }]],
      ["monitor", monitor, () => [{ calls: [[monitor, "onAdded"]] }]],
      ["till", till, () => [{ calls: [[monitor, "onAdded"]] }]],
    ]);
    announceRemoved(app, () => [
      ["store", store, () => [{ calls: [[monitor, "onRemoved"]] }]],
      ["label", label, () => [{ calls: [[monitor, "onRemoved"]] }]],
      ["job", job, () => [{ calls: [[monitor, "onRemoved"]] }]],
      ["legacy", legacy, () => [{ calls: [[monitor, "onRemoved"]] }]],
      ["ledger", ledger, () => [{ calls: [[monitor, "onRemoved"]] }]],
      ["monitor", monitor, () => [{ calls: [[monitor, "onRemoved"]] }]],
      ["till", till, () => [{ calls: [[monitor, "onRemoved"]] }]],
    ]);
    const fireSale: Consumer = consumer(app, byClass(
      [
        [Refund],
        () => [
          { as: BeforeEvent, calls: [[ledger, "before"]] },
          { calls: ofProducts([job, "onRefund", Refunder], [ledger, "on"]) },
          { as: AfterEvent, calls: [[ledger, "after"]] },
        ],
      ],
      [
        [Sale, Object],
        () => [
          { as: BeforeEvent, calls: [[ledger, "before"]] },
          { calls: [[ledger, "on"]] },
          { as: AfterEvent, calls: [[ledger, "after"]] },
        ],
      ],
    ));
    const fireUnheard: Consumer = consumer(app, byClass([[Unheard, Object], () => []]));

    const store = (built[0] = new Store(values["store.key"]));
    const label = (built[1] = product(
      app,
      "label",
      withSetters(Label.builder(), ["text", values["label.text"] ?? "Shop"]).build(),
      { signs: SIGNS },
    ));
    const job = (built[2] = product(app, "job", Jobs.create(), { signs: SIGNS, routed: [Refunder] }));
    const legacy = (built[3] = instance("legacy", Legacy, new Legacy()));
    const ledger = (built[4] = new Ledger());
    const monitor = (built[5] = new Monitor());
    const till = (built[6] = new Till(fireSale, fireUnheard, label, values["till.opens"]));

    return { store, label, job, legacy, ledger, monitor, till };
  });
}
