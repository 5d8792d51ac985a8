import { UserError } from '$lib/data/errors';
import { findField } from '$lib/data/field';
import { textIn } from '$lib/data/row-text';
import type { ActionContext } from '$lib/engine/plugin/action';
import { failed, succeeded, type Failure, type Result } from '$lib/engine/result';
import { shownUrl, type Header, type WebRoute } from '$lib/engine/web';
import { copyBody } from '$lib/formats/web/bodies';
import { call, DOWNLOAD_ROUTE, withDefaults } from '$lib/formats/web/client';
import { fileToSend } from '$lib/formats/web/uploads';
import { folderOf } from '$lib/engine/paths';
import { loginOf, routeOf } from '$lib/formats/web/route';
import { namedPath } from '../files/places';
import { timeText } from '../files/stamps';
import { withFiles } from '../outcomes';
import { singleRows } from '../result-rows';
import type { HttpActionSettings } from './http';

type Context = ActionContext<HttpActionSettings>;
type Job = Record<'url' | 'target' | 'upload', string>;

export async function download(context: Context): Promise<Result> {
  const { settings, previous } = context;
  const route = { ...(await routeOf(context.files, settings)), ...DOWNLOAD_ROUTE };
  const saved: string[] = [];
  let failure: Failure | undefined;
  for (const job of jobsOf(context)) {
    try {
      saved.push(await save(context, route, job));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failure = context.report(error);
    }
  }
  return withFiles(
    context,
    failure ? failed(previous, failure) : succeeded(previous),
    settings.addsToResult ? saved : [],
  );
}

function jobsOf({ settings, previous, variables }: Context): Job[] {
  if (!settings.forEachRow) return [settings];
  const uploadField = settings.uploadField || 'UPLOAD';
  return Array.from(singleRows(previous), (row) => {
    const valueOf = (field: string): string => variables.resolve(textIn(row, field) ?? '');
    return {
      url: valueOf(settings.urlField || 'URL'),
      target: valueOf(settings.targetField || 'DESTINATION'),
      upload: findField(row.fields, uploadField) < 0 ? '' : valueOf(uploadField),
    };
  });
}

async function save(context: Context, route: WebRoute, { url, target, upload }: Job): Promise<string> {
  const { settings, files, abilities, sleep, log } = context;
  const stamp = settings.addsTime
    ? timeText('_yyyyMMdd_HHmmss') + (settings.extension && `.${settings.extension}`)
    : '';
  const path = namedPath(files, target, 'the file to save to') + stamp;
  if (!(await files.info(folderOf(path))))
    throw new UserError(`There is no folder ${folderOf(path)} to save to.`);
  const body = upload === '' ? undefined : await fileToSend(files, upload);
  const own = settings.headers.filter(({ name }) => name).map(({ name, value }): Header => [name, value]);
  const response = await call(
    { request: abilities.request, sleep },
    {
      method: body ? 'POST' : 'GET',
      url,
      body,
      route,
      headers: withDefaults(
        own,
        ['Accept', '*/*'],
        ...(body ? [['Content-Type', 'application/x-www-form-urlencoded'] as const] : []),
      ),
      login: loginOf(settings),
    },
  );
  try {
    if (response.status >= 400)
      throw new UserError(`${shownUrl(url)} answers with the status ${response.status}.`);
    const file = await files.openWrite(path, { append: settings.appends });
    await copyBody(response, file.write);
    await file.commit();
  } finally {
    response.close();
  }
  log.basic(`The answer from ${shownUrl(url)} is saved to ${path}.`);
  return path;
}
