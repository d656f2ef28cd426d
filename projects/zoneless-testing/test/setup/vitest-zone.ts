import 'zone.js/plugins/vitest-patch';
