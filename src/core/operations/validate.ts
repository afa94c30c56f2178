import type { z } from 'zod';
import { OcsError } from '../errors';
import type { Operation } from './operation';
import type { Parameters } from './parameters';

const LONGEST_NAME_SHOWN = 80;

/** Turns a request's parameters into the operation's input, or says which one is wrong. */
export function validate(operation: Operation, parameters: Parameters): unknown {
  const result = operation.input.safeParse(parameters);
  if (result.success) return result.data;

  const errors = result.error.issues.map((issue) => errorFor(issue, parameters));
  throw errors.find(({ kind }) => kind === 'missing') ?? errors[0] ?? result.error;
}

export function badParameter(name: string, complaint: string): OcsError {
  const shown = name.slice(0, LONGEST_NAME_SHOWN);
  return new OcsError('invalid', `The parameter ${shown} ${complaint}.`, { subject: name });
}

function errorFor(issue: z.core.$ZodIssue, parameters: Parameters): OcsError {
  const [name] = issue.path;
  if (typeof name !== 'string') return new OcsError('invalid', issue.message);

  // A custom issue knows best, as when one parameter is needed only together with another.
  const isAbsent = parameters[name] === undefined || parameters[name] === '';
  if (isAbsent && issue.code !== 'custom') {
    return new OcsError('missing', `The parameter ${name} is mandatory.`, { subject: name });
  }
  const isOwnWording = /^[a-z]/.test(issue.message);
  return badParameter(name, isOwnWording ? issue.message : 'has a value of the wrong kind');
}
