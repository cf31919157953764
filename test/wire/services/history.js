// Reads the notes of one run of a service into what was built, called and fired. A time is the index of a note.

export class History {
  /** Each product, with its `part`, what it was `given`, and its `call` unless it is a singleton. */
  builds = [];
  /** By id. Each has its `maker`, its `args`, and the times `opened` and `closing`, if it got so far. */
  calls = new Map();
  /** By event. Each has its `hearings` in order, and `ended` if its sender was told the outcome. */
  firings = new Map();
  /** The calls of a `Lazy`. */
  resolutions = [];
  /** An object for each time that a disposer began. */
  disposals = [];
  errors = [];
  started = Infinity;
  stopping = Infinity;
  stopped = Infinity;
  /** The `error` of the step that was made to fail, and the first `subject` of that step. */
  failure = undefined;

  constructor(service, notes) {
    this.service = service;
    notes.forEach(([what, ...values], time) => {
      this.errors.push(...values.filter((value) => value instanceof Error));
      this.#read(what, values, time);
    });
  }

  /** The record of an object's own construction, not that of a factory which passed it on. */
  buildOf(product) {
    return this.builds.find((build) => build.product === product);
  }

  #read(what, values, time) {
    const [subject, second, third] = values;
    const firing = this.firings.get(subject);
    const named = (all, wanted) => all.find(({ name }) => name === wanted);
    switch (what) {
      case "started":
      case "stopping":
      case "stopped":
        return (this[what] = time);
      case "failing":
        return (this.failure = { error: subject, subject: second, time });
      case "built": {
        const call = this.calls.get(third.call);
        return this.builds.push({
          part: named(this.service.parts, subject),
          product: second,
          given: third,
          call,
          time,
        });
      }
      case "resolved":
        return this.resolutions.push({ holder: subject, key: second, value: third });
      case "disposing":
        return this.disposals.push(subject);
      case "opening": {
        const maker = named(this.service.makers, second);
        return this.calls.set(subject, { maker, args: third, opened: Infinity, closing: Infinity });
      }
      case "opened":
        return Object.assign(this.calls.get(subject), { opened: time, root: second });
      case "closing":
        return (this.calls.get(subject).closing = time);
      case "firing": {
        const call = this.calls.get(subject.call);
        return this.firings.set(subject, {
          event: subject,
          moment: second,
          isAwaited: third,
          call,
          time,
          hearings: [],
        });
      }
      case "hearing":
        return firing.hearings.push({ ...this.buildOf(second), phase: third, began: time, ended: Infinity });
      case "heard":
        return (firing.hearings.find(({ product, phase }) => product === second && phase === third).ended = time);
      case "fired":
      case "fire threw":
        return Object.assign(firing, { ended: time, error: second });
      case "observer failed":
        return ((firing ?? this.firings.get(subject.event)).isReported = true);
      case "unheard":
        return (firing.isUnheard = true);
    }
  }
}
