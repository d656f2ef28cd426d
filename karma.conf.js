module.exports = (config) => {
  // ZT_SEED repeats the order of an earlier run.
  const seed = process.env.ZT_SEED ?? String(Date.now() % 100_000);
  console.log(`Seed: ${seed}`);
  const browser = process.env.ZT_BROWSER ?? 'chrome';
  config.set({
    frameworks: ['jasmine'],
    plugins: [require('karma-jasmine'), require(`karma-${browser}-launcher`)],
    reporters: ['dots'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browserNoActivityTimeout: 600_000,
    pingTimeout: 120_000,
    client: { jasmine: { random: true, seed, timeoutInterval: 30_000 } },
    browsers: [browser],
    customLaunchers: {
      firefox: {
        base: 'FirefoxHeadless',
        // All but loopback goes to a closed port, so that Firefox calls no service of its own.
        prefs: {
          'network.proxy.type': 1,
          ...{ 'network.proxy.http': '127.0.0.1', 'network.proxy.http_port': 9 },
          ...{ 'network.proxy.ssl': '127.0.0.1', 'network.proxy.ssl_port': 9 },
          'network.proxy.failover_direct': false,
          'network.proxy.allow_bypass': false,
          'network.captive-portal-service.enabled': false,
          'network.connectivity-service.enabled': false,
          // The library must do without it.
          'dom.enable_web_task_scheduling': false,
        },
      },
      chrome: {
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
