/** Builds the parts that run in Node alone into dist/node. */
export function buildNode() {}
