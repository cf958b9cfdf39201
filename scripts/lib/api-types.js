// Writes the types through which the admin calls the API, from the built server's own OpenAPI document.
import { mkdirSync, writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { describeApi } from '../../dist/host/app/cms.js';

const document = await describeApi();
// The admin's client sends this header with every call, so no call needs to name it.
for (const operation of Object.values(document.paths).flatMap(Object.values)) {
  operation.parameters = operation.parameters.filter(({ name }) => name !== 'X-Masterpage-CSRF');
}
const types = await openapiTS(document, { defaultNonNullable: false });
mkdirSync('admin/generated', { recursive: true });
writeFileSync('admin/generated/api.d.ts', astToString(types));
