import {
  type Document,
  isMap,
  isNode,
  isCollection,
  isScalar,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import type { z } from 'zod';
import { messageOf, OperatorError } from '../core/errors';
import { findPastingMistake, type TextMistake, trimOddSpaces } from './pasted-text';
import { type KeyPath, Mistakes, type Source } from './source';
import { readTextFile } from './text-file';

// `${NAME}` is hidden from the parser, to which its braces mean something, and so that a value
// from the environment is never read as YAML.
const VARIABLE = /\$\$\{|\$\{([^{}\n]+)\}/g;
const HIDDEN_VARIABLE = /\ue000([^\ue000\ue001]*)\ue001/g;

const MAX_NESTING = 32;

/** Reads and validates a file. Every scalar reaches the schema as text, so `1.10` stays `1.10`. */
export async function readYamlFile<T>(path: string, schema: z.ZodType<T>): Promise<T> {
  const source = await readYamlSource(path);
  const mistakes = new Mistakes(source);
  const value = mistakes.parse(schema, source.data);
  if (!mistakes.isEmpty) throw mistakes.toError();
  return value as T;
}

/** With an `environment`, `${NAME}` reads it, and `$${` stands for `${`. */
export async function readYamlSource(
  path: string,
  environment?: NodeJS.ProcessEnv,
): Promise<Source> {
  const written = await readTextFile(path);
  const text = environment ? written.replace(VARIABLE, '\ue000$1\ue001') : written;
  const lineCounter = new LineCounter();
  const placeOf = (offset = 0): string => `${path}, line ${lineCounter.linePos(offset).line}`;
  const document = parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    prettyErrors: false,
    lineCounter,
  });

  const mistake = findPastingMistake(text, document) ?? syntaxMistakeOf(document);
  if (mistake) throw new OperatorError(`${placeOf(mistake.offset)}: ${mistake.message}`);

  visit(document, {
    Collection(_key, node, ancestors) {
      if (ancestors.filter(isCollection).length < MAX_NESTING) return;
      throw new OperatorError(`${placeOf(node.range?.[0])}: Nested over ${MAX_NESTING} deep.`);
    },
    Pair(_key, { value }) {
      const isUnset = isScalar(value) && value.type === 'PLAIN' && /^~?$/.test(value.source ?? '');
      return value === null || isUnset ? visit.REMOVE : undefined;
    },
    Scalar(_key, node) {
      if (typeof node.value !== 'string') return;
      const value = node.type === 'PLAIN' ? trimOddSpaces(node.value) : node.value;
      node.value = environment ? fillIn(value, environment, placeOf(node.range?.[0])) : value;
    },
  });
  return { data: dataOf(document, path), locate: (keys) => placeOf(offsetOf(document, keys)) };
}

function syntaxMistakeOf({ errors: [error] }: Document): TextMistake | undefined {
  if (!error) return undefined;
  const reason = error.code === 'MULTIPLE_DOCS' ? 'A second document starts here' : error.message;
  return { offset: error.pos[0], message: `Not valid YAML. ${reason}.` };
}

function fillIn(text: string, environment: NodeJS.ProcessEnv, place: string): string {
  return text.replace(HIDDEN_VARIABLE, (_match, name: string) => {
    if (/\W/.test(name)) {
      const advice = 'Write ${NAME}, without a default, or $${ for the characters themselves.';
      throw new OperatorError(`${place}: Only a variable's name can stand in \${…}. ${advice}`);
    }
    const value = name === '' ? '${' : environment[name];
    if (value !== undefined) return value;
    throw new OperatorError(`${place}: The environment variable ${name} is not set.`);
  });
}

function dataOf(document: Document, path: string): unknown {
  try {
    return (document.toJS() as unknown) || {};
  } catch (error) {
    throw new OperatorError(`${path}: Not valid YAML. ${messageOf(error)}.`);
  }
}

/** Where the key stands, or else the nearest key above it. */
function offsetOf(document: Document, path: KeyPath): number | undefined {
  if (path.length === 0) return undefined;

  const parentPath = path.slice(0, -1);
  const parent = document.getIn(parentPath, true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
    : document.getIn(path, true);
  return isNode(node) ? node.range?.[0] : offsetOf(document, parentPath);
}
