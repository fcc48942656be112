// An OpenAPI document as lines of text, one for each thing that a script may rely on.

interface Schema {
  type?: string;
  const?: unknown;
  anyOf?: Schema[];
  allOf?: Schema[];
  items?: Schema | Schema[];
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
}

interface Message {
  content: Record<string, { schema: Schema }>;
}

interface Operation {
  parameters?: { name: string; in: string; required: boolean; schema: Schema }[];
  requestBody?: Message;
  responses: { 200: Message };
}

export interface ApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

/** The further promise that a field makes: a script may leave it out of a request, or count on it in an answer. */
type Guarantee = (isRequired: boolean) => string;

const SENT: Guarantee = (isRequired) => (isRequired ? '' : ', optional');
const RECEIVED: Guarantee = (isRequired) => (isRequired ? ', always' : '');

function fieldLines(path: string, schema: Schema, guarantee: Guarantee, suffix = ''): string[] {
  const { type = 'any', anyOf, allOf, items = [], properties = {}, patternProperties = {}, required = [] } = schema;
  const others = typeof schema.additionalProperties === 'object' ? [schema.additionalProperties] : [];
  const parts = anyOf ?? allOf;
  if (parts) return parts.flatMap((part) => fieldLines(path, part, guarantee, suffix));
  return [
    `${path}: ${'const' in schema ? JSON.stringify(schema.const) : type}${suffix}`,
    ...[items, Object.values(patternProperties), others]
      .flat()
      .flatMap((item) => fieldLines(`${path}[]`, item, guarantee)),
    ...Object.entries(properties).flatMap(([name, field]) =>
      fieldLines(`${path}.${name}`, field, guarantee, guarantee(required.includes(name))),
    ),
  ];
}

function messageLines(path: string, message: Message | undefined, guarantee: Guarantee) {
  return Object.values(message?.content ?? {}).flatMap(({ schema }) => fieldLines(path, schema, guarantee));
}

function operationLines(route: string, { parameters = [], requestBody, responses }: Operation) {
  return [
    ...parameters.flatMap(({ name, in: place, required, schema }) =>
      fieldLines(`${route} ${place}.${name}`, schema, SENT, SENT(required)),
    ),
    ...messageLines(`${route} body`, requestBody, SENT),
    ...messageLines(`${route} answer`, responses[200], RECEIVED),
  ];
}

export function apiLines({ paths, components }: ApiDocument) {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) =>
      operationLines(`${method.toUpperCase()} ${path}`, operation),
    ),
  );
  const shared = Object.entries(components.schemas).flatMap(([name, schema]) => fieldLines(name, schema, RECEIVED));
  return [...operations, ...shared];
}
