// HTTP client and HTTP post.
import type { Batch } from '$lib/data/batch';
import { charsetOf } from '$lib/data/binary-text';
import { UserError } from '$lib/data/errors';
import { textIn } from '$lib/data/row-text';
import { encodeUtf8 } from '$lib/data/utf8';
import { fileNameOf } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shownUrl, type WebRequest } from '$lib/engine/web';
import { formBody, withParameters } from '$lib/formats/web/addresses';
import { wholeBody } from '$lib/formats/web/bodies';
import { withDefaults } from '$lib/formats/web/client';
import { loginOf, routeOf } from '$lib/formats/web/route';
import { fileToSend, multipart, type Part } from '$lib/formats/web/uploads';
import { forEachRow } from '../each-row';
import type { HttpSettings } from './http';
import type { HttpPostSettings } from './http-post';
import { answerReader, answerRows, ask, bodyIn, textsIn, urlIn, valuesIn } from './row-calls';

type Message = Pick<WebRequest, 'method' | 'headers' | 'body'>;

async function callRows(
  context: TransformContext<HttpSettings | HttpPostSettings>,
  code: string,
  answerEncoding: string,
  messageOf: (row: Batch) => Promise<Message>,
): Promise<void> {
  const { settings } = context;
  const access = { route: await routeOf(context.files, settings), login: loginOf(settings) };
  const read = answerReader(context, answerEncoding);
  await forEachRow(
    context,
    { field: settings.urlInField ? settings.urlField : '', code },
    async (row, write) => {
      const url = withParameters(urlIn(row, settings), textsIn(row, settings.query));
      const answer = await ask(context, { url, ...access, ...(await messageOf(row)) });
      const body = await wholeBody(answer.response);
      if (answer.response.status === 401)
        throw new UserError(`${shownUrl(url)} answers with the status 401: the login is missing or wrong.`);
      await write(answerRows(settings, answer, [read(answer.response, body)]));
    },
  );
}

export function getRows(context: TransformContext<HttpSettings>): Promise<void> {
  return callRows(context, 'HTTP001', context.settings.encoding, async (row) => ({
    method: 'GET',
    headers: textsIn(row, context.settings.headers),
  }));
}

export function postRows(context: TransformContext<HttpPostSettings>): Promise<void> {
  const { parameters, entityField, postsFile, isMultipart, encoding, contentType } = context.settings;
  const [headerPairs, formPairs] = [true, false].map((wanted) =>
    parameters.filter(({ isHeader }) => isHeader === wanted),
  );
  const entityIn = (row: Batch): Uint8Array => {
    const entity = bodyIn(row, entityField);
    if (entity === null) throw new UserError(`The body field '${entityField}' is null.`);
    return typeof entity === 'string' ? charsetOf(encoding).encode(entity) : entity;
  };
  const partsIn = async (row: Batch): Promise<Part[]> => {
    const parts = textsIn(row, formPairs).map(([name, value]) => ({
      name,
      type: 'text/plain; charset=UTF-8',
      bytes: encodeUtf8(value),
    }));
    if (!entityField) return parts;
    const file = { name: 'file', type: 'application/octet-stream' };
    if (!postsFile) return [...parts, { ...file, bytes: entityIn(row) }];
    const path = context.files.resolve(textIn(row, entityField) ?? '');
    return [...parts, { ...file, fileName: fileNameOf(path), bytes: await fileToSend(context.files, path) }];
  };
  return callRows(context, 'HTTPPOST001', '', async (row) => {
    const headers = textsIn(row, headerPairs);
    if (postsFile || isMultipart) {
      const { body, type } = multipart(await partsIn(row));
      // Only this type names the boundary.
      return { method: 'POST', body, headers: withDefaults([['Content-Type', type]], ...headers) };
    }
    const charset = encoding && !/charset=/i.test(contentType) ? `; charset=${encoding}` : '';
    const isForm = formPairs.length > 0 || !entityField;
    return {
      method: 'POST',
      headers: withDefaults(headers, ['Content-Type', (contentType || 'text/xml') + charset]),
      body: isForm ? encodeUtf8(formBody(valuesIn(row, formPairs), encoding)) : entityIn(row),
    };
  });
}
