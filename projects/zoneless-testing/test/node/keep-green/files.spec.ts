// The parts of --keep-green that keep state on disk.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Journal } from '../../../migrate/keep-green/run/journal';
import { StoredRuns } from '../../../migrate/keep-green/run/stored-runs';
import { prepareEnvironment } from '../../../migrate/verify/environment';
import { build } from '../cli/build';
import { cliWorkspace, karma, makeProject } from '../workspace/project';
import { scripted, specOf } from './scripted-runner';

describe('the journal', () => {
  const filesOf = ({ root }, files) =>
    new Map(Object.entries(files).map(([name, text]) => [join(root, name), Buffer.from(text)]));

  it("never overwrites someone else's edit, and keeps the original for them", () => {
    const project = makeProject({ 'a.ts': 'a', 'b.ts': 'b' });
    new Journal(project.root, filesOf(project, { 'a.ts': 'a', 'b.ts': 'b' })).show(
      filesOf(project, { 'a.ts': 'ours', 'b.ts': 'ours', 'c.ts': 'ours' }),
    );
    project.write({ 'a.ts': 'theirs' });
    expect(() => new Journal(project.root)).toThrow(/Something else changed a\.ts/);
    expect(project.read('.zoneless-testing/originals/a.ts.txt')).toBe('a');
    rmSync(join(project.root, '.zoneless-testing/originals'), { recursive: true });
    new Journal(project.root).close();
    expect(project.snapshot()).toEqual({ 'a.ts': 'theirs', 'b.ts': 'b' });
  });

  it('restores from version 1 of its format', () => {
    const digest = (text) => createHash('sha256').update(text).digest('base64');
    const project = makeProject({
      'a.ts': 'ours',
      'new.ts': 'made',
      '.zoneless-testing/.gitignore': '*\n',
      '.zoneless-testing/journal.json': {
        pid: process.pid,
        files: {
          'a.ts': { original: 'bWluZQ==', ours: [digest('mine'), digest('ours')] },
          'new.ts': { original: null, ours: ['absent', digest('made')] },
        },
      },
    });
    new Journal(project.root).close();
    expect(project.snapshot()).toEqual({ 'a.ts': 'mine' });
  });

  it('says what to do when it is damaged', () => {
    const { root } = makeProject({ '.zoneless-testing/journal.json': '{"pid":' });
    expect(() => new Journal(root)).toThrow(/is damaged.*version control/);
  });
});

it('does not overwrite a spec that was saved before its test got a marker', async () => {
  const spec = specOf('a', ['sound', 'needs rendering']);
  const { project, migrate } = scripted({ 'a.spec.ts': spec });
  const before = project.snapshot();
  const { error } = await migrate({
    during: (run, { edit }) => run === 2 && edit('a.spec.ts', '// saved\n'),
  });
  expect(error.message).toMatch(
    /^Something else changed a\.spec\.ts during the migration\. It was left alone/,
  );
  expect(project.snapshot()).toEqual({ ...before, 'a.spec.ts': `${spec}// saved\n` });
});

describe('a write that is refused', () => {
  it('names the file, and those that were migrated', () => {
    const spec = `import { fakeAsync } from '@angular/core/testing';\nit('a', fakeAsync(() => {}));\n`;
    const { root } = makeProject({
      ...cliWorkspace(karma()),
      'src/a.spec.ts': spec,
      'src/b.spec.ts': spec + '//'.repeat(9000),
    });
    const { stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -f 8; exec "$0" "$1" migrate', process.execPath, build.bin],
      {
        cwd: root,
        encoding: 'utf8',
        env: { ...process.env, NODE_COMPILE_CACHE: undefined },
      },
    );
    expect(stderr).toMatch(
      /src\/b\.spec\.ts could not be written \(EFBIG.*\)\. These were migrated.*:\n {2}src\/a\.spec\.ts\n$/,
    );
  });

  it('leaves the files as they were under --keep-green', async () => {
    // A folder has the name of the temporary file.
    const files = { 'a.spec.ts.zoneless-testing-tmp/file': '' };
    const { project, migrate } = scripted(
      { 'a.spec.ts': specOf('a', ['sound', 'needs a wait']) },
      { files },
    );
    const before = project.snapshot();
    expect((await migrate()).error.message).toMatch(
      /^a\.spec\.ts could not be written \(.*\)\. The files are as they were\.$/,
    );
    expect(project.snapshot()).toEqual(before);
  });
});

describe('a stored run', () => {
  const RUN = { run: { tests: [], errors: [], exit: 0, output: '' }, seed: '1', ms: 60_000 };
  function stored(startedAt = Infinity) {
    const project = makeProject({
      'a.ts': 'a',
      'package.json': {},
      'node_modules/zoneless-testing/index.js': '',
    });
    new StoredRuns(project.root, 'jest').keep(RUN, startedAt);
    return { project, find: (command = 'jest') => new StoredRuns(project.root, command).find() };
  }

  it('is found again for the same content, and only for its command', () => {
    const { project, find } = stored();
    project.write({ 'a.ts': 'a', 'coverage/index.html': '' });
    expect([find(), find('jest a')]).toEqual([RUN, undefined]);
  });

  it.each(['a.ts', 'src/coverage/new.ts', '.env', 'node_modules/zoneless-testing/index.js'])(
    'is not found once %s has changed',
    (name) => {
      const { project, find } = stored();
      project.write({ [name]: 'b' });
      expect(find()).toBeUndefined();
    },
  );

  it('is not found in another environment, and not kept if a file changed while it ran', () => {
    expect(stored(0).find()).toBeUndefined();
    const { find } = stored();
    vi.stubEnv('TZ', 'Pacific/Niue');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(find()).toBeUndefined();
  });
});

it("gives task runners no cache to write to, and keeps the NODE_OPTIONS of Nx's .env", () => {
  vi.stubEnv('NODE_OPTIONS', undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { root } = makeProject({ 'nx.json': {}, '.env': 'NODE_OPTIONS=--max-old-space-size=99\n' });
  const { root: folder } = makeProject({});
  expect(prepareEnvironment(root, folder)).toMatchObject({
    NODE_OPTIONS: expect.stringMatching(/^--max-old-space-size=99 --require /),
    NX_SKIP_NX_CACHE: 'true',
    TURBO_CACHE_DIR: join(folder, 'turbo'),
    TURBO_REMOTE_CACHE_READ_ONLY: 'true',
  });
});
