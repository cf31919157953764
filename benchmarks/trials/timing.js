import { getHeapStatistics } from "node:v8";

const MILLISECOND = 1e6;

/** Nanoseconds since some moment in the past. */
export const now = () => performance.now() * MILLISECOND;

export const heapUsed = () => getHeapStatistics().used_heap_size;

/** The median nanoseconds of one call, by mitata, after a warm-up of at least `warmUps` calls. */
export async function timeRepeated(work, warmUps = 10) {
  // Imported late, so that whatever is measured first in a process finds it fresh.
  const { measure } = await import("mitata");
  const end = now() + 80 * MILLISECOND;
  for (let calls = 0; calls < warmUps || now() < end; calls++) work();
  // A collection just before the timing would discard optimized code that the warm-up has earned.
  const options = { min_cpu_time: 120 * MILLISECOND, min_samples: 3, batch_samples: 256, gc: false };
  return (await measure(() => void work(), options)).p50;
}
