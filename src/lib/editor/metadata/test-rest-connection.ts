import { messageOf, UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import type { Variables } from '$lib/engine/variables';
import { shownUrl } from '$lib/engine/web';
import { call, type Caller } from '$lib/formats/web/client';
import type { JsonObject } from '$lib/model/json-document';
import { sendRequest } from '$lib/storage/host/web-requests';
import { accessBy, readConnection } from '$lib/transforms/web/rest-access';
import type { Verdict } from '../forms/open-forms';

const PATIENCE_MS = 20_000;

const caller: Caller = {
  request: (request) => sendRequest(request, AbortSignal.timeout(PATIENCE_MS)),
  sleep: async () => {},
};

const noStores = {
  openRead: () => Promise.reject(new UserError('A browser cannot use a trust store or a key store.')),
} as unknown as FileSystem;

export async function testRestConnection(stored: JsonObject, variables: Variables): Promise<Verdict> {
  try {
    const connection = readConnection(stored, variables);
    const url = connection.testUrl || connection.baseUrl;
    const access = await accessBy(connection, noStores, caller);
    const { status, close } = await call(caller, { method: 'GET', url, ...(await access()) });
    close();
    const isGood = status < 400;
    return {
      isGood,
      title: isGood ? 'It works' : 'The server refuses',
      message: `${shownUrl(url)} answers with the status ${status}.`,
    };
  } catch (error) {
    return { isGood: false, title: 'It does not work', message: messageOf(error) };
  }
}
