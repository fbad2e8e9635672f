// A host for the `queue` benchmark, with two kinds of job that do nothing.
import { fileURLToPath } from 'node:url';
import { handleJob, runHost } from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { readPackage } from '@mortise/core/tooling';
import { z } from 'zod';

const backgroundJobs = fileURLToPath(new URL('../../../modules/background-jobs', import.meta.url));
const jobs = ['bench.bulk', 'bench.other'].map((name) =>
  handleJob(defineJob(name, z.object({})), {}, () => {}),
);

await runHost({ modules: [readPackage(backgroundJobs), { name: 'bench', jobs }] });
