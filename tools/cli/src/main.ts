#!/usr/bin/env node
import { readEnvironment, reportFailure } from '@mortise/core/tooling';
import { runCli } from './run-cli.ts';

try {
  process.exitCode = await runCli(process.argv.slice(2), {
    cwd: process.cwd(),
    print: console.log,
    readEnvironment,
  });
} catch (error) {
  reportFailure(error);
  process.exitCode = 1;
}
