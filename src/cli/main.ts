#!/usr/bin/env node
import { OcsError, OperatorError } from '../core/errors';
import { createProgram } from './program';

createProgram(process.argv[2])
  .then((program) => program.parseAsync())
  .catch((error: unknown) => {
    const isExplained = error instanceof OperatorError || error instanceof OcsError;
    console.error(isExplained ? error.message : error);
    process.exitCode = 1;
  });
