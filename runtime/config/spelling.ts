/** Suggests the candidate that differs least from `word`, if that is by two neighbouring characters at most. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const typed = word.toLowerCase();
  let best = "";
  let least = Math.min(3, word.length);
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const shorter = Math.min(typed.length, known.length);
    let head = 0;
    let tail = 0;
    while (head < shorter && typed[head] === known[head]) head++;
    while (head + tail < shorter && typed.at(~tail) === known.at(~tail)) tail++;
    const distance = Math.max(typed.length, known.length) - head - tail;
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best && `Did you mean "${best}"? `;
}

/** The first few of a list, for a message. */
export function few(items: readonly string[]): string {
  return items.slice(0, 20).join(", ") + (items.length > 20 ? ", ..." : "");
}
