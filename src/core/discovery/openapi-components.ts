import { successCode } from '../envelope/status';
import type { Surface } from '../envelope/surface';
import type { Operation } from '../operations/operation';

const META = {
  status: { enum: ['ok', 'failed', 'failure'] },
  statuscode: { type: 'integer' },
  message: { type: ['string', 'null'] },
  totalitems: { type: 'integer' },
  itemsperpage: { type: 'integer' },
};

const required = ['status', 'statuscode'];
const data = { description: 'As the specification describes it for this operation.' };
const metaAndData = {
  type: 'object',
  required: ['meta'],
  properties: { meta: { type: 'object', required, properties: META }, data },
};

export const COMPONENTS = {
  securitySchemes: {
    basic: { type: 'http', scheme: 'basic', description: 'An API key goes in as the user name.' },
  },
  parameters: {
    format: { name: 'format', in: 'query', schema: { enum: ['xml', 'json'], default: 'xml' } },
  },
  schemas: {
    FlatJson: { type: 'object', required, properties: { ...META, data } },
    WrappedJson: { type: 'object', required: ['ocs'], properties: { ocs: metaAndData } },
    Xml: { ...metaAndData, xml: { name: 'ocs' } },
  },
};

export function responsesOn(surface: Surface, { failures = {} }: Operation): object {
  const json = surface === 'v1' ? 'FlatJson' : 'WrappedJson';
  const content = {
    'application/xml': { schema: { $ref: '#/components/schemas/Xml' } },
    'application/json': { schema: { $ref: `#/components/schemas/${json}` } },
  };
  const codes = Object.entries(failures).flatMap(([kind, status]) =>
    status === undefined || status === 'success'
      ? []
      : [`${typeof status === 'number' ? status : status.code} (${kind})`],
  );
  const own = codes.length > 0 ? ` Failures of this operation: ${codes.join(', ')}.` : '';
  return {
    200: { description: `Success has the statuscode ${successCode(surface)}.${own}`, content },
    default: { description: 'A failure, with its cause in the message.', content },
  };
}
