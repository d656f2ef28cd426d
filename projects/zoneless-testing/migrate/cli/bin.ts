#!/usr/bin/env node
import { main } from './main';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2), process.cwd(), process).then((code) => (process.exitCode = code));
