const LAYERS = 10;

export const range = (length) => Array.from({ length }, (_, index) => index);

/** One line of source for each item. */
export const lines = (items, write) => items.map(write).join("\n");

/**
 * Classes in ten layers, each after those that it needs. Above the first layer each needs three of the layer below,
 * in such a way that the top layer leads to them all.
 */
export function layeredGraph(size) {
  const width = size / LAYERS;
  const nodes = [];
  for (const index of range(size)) {
    const place = index % width;
    const below = index - place - width;
    const needs = below < 0 ? [] : [0, 1, width / 2].map((offset) => nodes[below + ((place + offset) % width)]);
    nodes.push({ index, name: `C${index}`, key: `c${index}`, needs });
  }
  return { nodes, top: nodes.slice(-width) };
}
