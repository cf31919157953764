import { median } from "./median.js";

/**
 * Runs every chosen contender on every chosen case once in each round, so that a slow spell of the machine falls on
 * all alike. A suite is:
 *
 * - `cases`: the names of the columns.
 * - `contenders`: `{ name, role }`, where the role is "ours", "peer" or "baseline".
 * - `metrics`: `{ key, title, unit, against? }`, one table each. Ratios are to the contender `against`.
 * - `prepare(case, contender)`: gives a function that measures once, and returns a figure for each metric.
 * - `targets(results)`: gives `{ title, value, limit, unit? }`. The value is NaN if a figure for it is missing.
 * - `isExact`: the figures never vary, so one round is enough.
 */
export function runSuite(suite, chosen) {
  const cases = suite.cases.filter((name) => chosen.cases?.includes(name) ?? true);
  const contenders = suite.contenders.filter(({ name }) => chosen.contenders?.includes(name) ?? true);
  const trials = cases.flatMap((column) =>
    contenders.map((contender) => {
      const measure = suite.prepare(column, contender);
      return { case: column, contender: contender.name, role: contender.role, measure, samples: [] };
    }),
  );

  const rounds = suite.isExact ? 1 : chosen.rounds;
  for (let round = 0; round < rounds && trials.length; round++) {
    console.error(`${suite.name}: round ${round + 1} of ${rounds}`);
    // Nobody always runs right after the same neighbour.
    for (const trial of round % 2 ? trials.toReversed() : trials) if (!trial.failure) attempt(trial);
  }
  return new Results(suite, cases, contenders, trials);
}

function attempt(trial) {
  try {
    trial.samples.push(trial.measure());
  } catch ({ message }) {
    trial.failure = message;
    console.error(`${trial.contender} fails on ${trial.case}: ${message.slice(0, trial.role === "peer" ? 400 : 4000)}`);
  }
}

class Results {
  constructor(suite, cases, contenders, trials) {
    Object.assign(this, { suite, cases, contenders, trials });
  }

  trial(column, contender) {
    return this.trials.find((trial) => trial.case === column && trial.contender === contender);
  }

  /** The median over the rounds, or NaN if the contender failed or was not chosen. */
  figure(metric, column, contender) {
    const trial = this.trial(column, contender);
    return !trial || trial.failure ? NaN : median(trial.samples.map((sample) => sample[metric]));
  }

  /** The target that `contender` takes at most `limit` times what `other` does. */
  versus(title, metric, column, contender, other, limit) {
    const value = this.figure(metric, column, contender) / this.figure(metric, column, other);
    return { title: `${title}: ${contender} to ${other}`, value, limit };
  }

  allocatesNothing(title, column, contender) {
    const value = this.figure("allocated", column, contender);
    return { title: `${title}: allocated by ${contender}`, value, limit: 0, unit: "bytes" };
  }

  fastestPeer(metric, column) {
    const figure = (name) => this.figure(metric, column, name);
    const peers = this.contenders.filter(({ name, role }) => role === "peer" && figure(name) >= 0);
    return peers.map(({ name }) => name).sort((a, b) => figure(a) - figure(b))[0];
  }
}
