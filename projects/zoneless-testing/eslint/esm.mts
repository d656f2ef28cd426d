// Node cannot see the names in a CommonJS `export =`, so an `import` of them would fail.
import plugin from './index.js';

export const { meta, rules, configs } = plugin;
export default plugin;
