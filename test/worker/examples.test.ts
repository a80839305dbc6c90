import { randomUUID } from 'node:crypto';
import Ajv from 'ajv/dist/2020.js';
import { beforeAll, expect, test } from 'vitest';
import { useService } from '../support/service.ts';

const service = useService();
const ajv = new Ajv({ strict: false, validateFormats: false });
let components;
let operations;

beforeAll(async () => {
  const description = await service.get('/v1/openapi.json');
  components = description.components;
  operations = Object.entries(description.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
});

function expectToFit({ schema, example }, operationId) {
  expect(example, operationId).toBeDefined();
  ajv.validate({ ...schema, components }, example);
  expect(ajv.errors, operationId).toBeNull();
}

/**
 * The description cannot show every rule of a schema, so the route itself is asked too. It checks a request before it
 * looks for the project, so with made-up ids a valid request gets 404 and has no effect, and an invalid one gets 422.
 */
async function expectToBeAccepted({ method, path, operationId }, { body, query }) {
  const url = `${path.replace(/{\w+}/g, randomUUID())}?${new URLSearchParams(query)}`;
  const reply = await service.send(method, url, { body });
  expect(reply.status, `${operationId}: ${await reply.text()}`).toBe(path.includes('{project}') ? 404 : 201);
}

test("every JSON body has an example that passes its route's schema", async () => {
  let checked = 0;
  for (const operation of operations) {
    const json = operation.requestBody?.content['application/json'];
    // A tracker's own event is raw bytes, in that tracker's format.
    if (!json || json.schema.format === 'binary') continue;
    expectToFit(json, operation.operationId);
    await expectToBeAccepted(operation, { body: json.example });
    checked++;
  }
  expect(checked).toBeGreaterThanOrEqual(19);
});

test("the examples of a query pass its route's schema", async () => {
  let checked = 0;
  for (const operation of operations) {
    const parameters = operation.parameters?.filter((parameter) => 'example' in parameter) ?? [];
    if (!parameters.length) continue;
    for (const parameter of parameters) expectToFit(parameter, operation.operationId);
    await expectToBeAccepted(operation, { query: parameters.map(({ name, example }) => [name, example]) });
    checked++;
  }
  expect(checked).toBeGreaterThanOrEqual(6);
});
