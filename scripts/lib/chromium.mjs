import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const MAC_FIREFOX = '/Applications/Firefox.app/Contents/MacOS/firefox';

function findInstalled(names = NAMES, elsewhere = MAC_CHROME) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...candidates, elsewhere].find((file) => existsSync(file));
}

function installFromDebian(name = 'chromium') {
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  const options = { env, capture: true, allowFailure: true };
  run('apt-get', ['update'], options);
  run('apt-get', ['install', '--yes', '--no-install-recommends', name], options);
  return findInstalled([name]);
}

/** This package holds a Linux build of Chromium, so it needs neither root nor a download site. */
function installFromNpm() {
  const cwd = join(root, 'tmp', 'chromium');
  run('npm', ['install', '--prefix', cwd, '--loglevel=error', '@sparticuz/chromium@158']);
  const script = `import chromium from '@sparticuz/chromium'; console.log(await chromium.executablePath());`;
  return run('node', ['--input-type=module', '-e', script], { cwd, capture: true }).stdout.trim();
}

/** The path of a Chromium for Karma: CHROME_BIN, one on PATH, or else one that is installed now. */
export function ensureChromium() {
  const known = process.env.CHROME_BIN || findInstalled();
  if (known) return known;
  if (process.platform !== 'linux') {
    throw new Error('Karma needs Chrome or Chromium. Install one, or set CHROME_BIN to its path.');
  }
  console.log('No Chromium in CHROME_BIN or on PATH: installing one.');
  return (process.getuid() === 0 && installFromDebian()) || installFromNpm();
}

/** The path of a Firefox: FIREFOX_BIN, one on PATH, or else Debian's, which is installed now. */
export function ensureFirefox() {
  const known = process.env.FIREFOX_BIN || findInstalled(['firefox-esr', 'firefox'], MAC_FIREFOX);
  const found = known || (process.getuid?.() === 0 && installFromDebian('firefox-esr'));
  if (!found) throw new Error('Install Firefox, or set FIREFOX_BIN to its path.');
  return found;
}
