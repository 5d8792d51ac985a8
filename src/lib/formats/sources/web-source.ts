import { UserError } from '$lib/data/errors';
import type { FileWorker } from '$lib/engine/file-walk';
import { UNKNOWN_SIZE, type RunAccess } from '$lib/engine/host';
import { fileNameOf, unescapedPath } from '$lib/engine/paths';
import { headerOf, shownUrl, type WebResponse } from '$lib/engine/web';
import { copyBody, isSuccess } from '../web/bodies';
import { call, DOWNLOAD_ROUTE, loginIn } from '../web/client';
import type { Source } from './scheme-files';
import { checkUnpackedSize, spool } from './spool';

const GONE = [404, 410];

export function webSource({ files }: FileWorker, run: RunAccess, logins: ReadonlyMap<string, URL>): Source {
  const ask = (method: string, url: string): Promise<WebResponse> => {
    const login = logins.get(new URL(url).origin);
    return call(run, { method, url, headers: [], route: DOWNLOAD_ROUTE, login: login && loginIn(login) });
  };
  const refusal = (url: string, { status }: WebResponse): UserError =>
    new UserError(`Cannot read ${shownUrl(url)}: the server answers with the status ${status}.`);
  return {
    async info(url) {
      let response = await ask('HEAD', url);
      response.close();
      // Many servers know no HEAD, and a signed address is for GET alone.
      if (!isSuccess(response)) (response = await ask('GET', url)).close();
      if (GONE.includes(response.status)) return undefined;
      if (!isSuccess(response)) throw refusal(url, response);
      return {
        name: unescapedPath(fileNameOf(new URL(url).pathname)),
        kind: 'file',
        // The length that a server declares may be that of the packed body.
        size: UNKNOWN_SIZE,
        modified: Date.parse(headerOf(response, 'last-modified') ?? '') || 0,
        isReadOnly: true,
      };
    },
    async openRead(url) {
      const response = await ask('GET', url);
      try {
        if (!isSuccess(response)) throw refusal(url, response);
        return await spool(
          files,
          (write) => copyBody(response, write),
          (size) => checkUnpackedSize(shownUrl(url), size),
        );
      } finally {
        response.close();
      }
    },
  };
}
