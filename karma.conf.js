module.exports = (config) => {
  // ZT_SEED repeats the order of an earlier run.
  const seed = process.env.ZT_SEED ?? String(Date.now() % 100_000);
  console.log(`Seed: ${seed}`);
  config.set({
    frameworks: ['jasmine'],
    plugins: [require('karma-jasmine'), require('karma-chrome-launcher')],
    reporters: ['dots'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browserNoActivityTimeout: 600_000,
    pingTimeout: 120_000,
    client: { jasmine: { random: true, seed, timeoutInterval: 30_000 } },
    browsers: ['Headless'],
    customLaunchers: {
      Headless: {
        base: 'ChromeHeadless',
        flags: [
          '--disable-background-networking',
          '--disable-component-update',
          '--disable-quic',
          '--disable-sync',
          // For the specs that measure the heap.
          '--enable-precise-memory-info',
          `--js-flags=--expose-gc ${process.env.ZT_V8_FLAGS ?? ''}`,
          // Chromium refuses to start as root with its sandbox on.
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    },
  });
};
