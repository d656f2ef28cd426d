import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

const root = join(import.meta.dirname, '../../../../..');
const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);

function errorsIn(files: string[], types: string[]): string[] {
  const paths = files.map((file) => join(root, 'projects/zoneless-testing/test/types', file));
  const typeRoots = [join(root, 'node_modules/@types')];
  const program = ts.createProgram(paths, { ...options, types, typeRoots, noEmit: true });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start!).line + 1 : 0;
    return `${file?.fileName}:${line} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
}

describe('the public types', () => {
  it.each([
    [['inputs.ts', 'mount.ts', 'matchers-jasmine.ts'], ['jasmine']],
    [['matchers-jest.ts', 'matchers-jest-globals.ts'], ['jest']],
    [['matchers-vitest.ts'], []],
  ])('accept and refuse what %s say', (files, types) => {
    expect(errorsIn(files, types)).toEqual([]);
  });
});
