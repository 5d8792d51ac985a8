import { defineAction } from '$lib/engine/plugin/action';
import { proxySettings, secretText, trustsAnyFlag, variableText } from '$lib/formats/web/settings';
import { flag, table, type SettingsOf } from '$lib/model/settings/setting';
import { CloudDownload } from 'lucide';
import { FILE_MANAGEMENT } from '../files/settings';

const advanced = true;
const [once, perRow] = [false, true].map((forEachRow) => ({ when: { forEachRow } }));

const settings = {
  forEachRow: flag('run_every_row', { label: 'Make a request for each result row' }),
  url: variableText('url', 'URL', { wide: true, required: true, ...once }),
  target: variableText('targetfilename', 'Save the answer to', { role: 'output-file', ...once }),
  upload: variableText('uploadfilename', 'File to send', {
    role: 'file',
    help: 'With one, the request is a POST.',
    ...once,
  }),
  urlField: variableText('url_fieldname', 'Field with the URL', { absent: 'URL', ...perRow }),
  targetField: variableText('dest_fieldname', 'Field with the file to save to', {
    absent: 'DESTINATION',
    ...perRow,
  }),
  uploadField: variableText('upload_fieldname', 'Field with the file to send', {
    help: 'Optional.',
    ...perRow,
  }),
  appends: flag('file_appended', { label: 'Append to the file' }),
  addsTime: flag('date_time_added', {
    label: 'Put the date and time after the name',
    help: 'As _yyyyMMdd_HHmmss.',
  }),
  extension: variableText('targetfilename_extension', 'Extension after those', {
    formerly: ['targetfilename_extention'],
    when: { addsTime: true },
  }),
  headers: table('headers/header', {
    label: 'Headers',
    columns: { name: variableText('header_name', 'Name'), value: variableText('header_value', 'Value') },
  }),
  user: variableText('username', 'User', { help: 'For Basic authentication.', advanced }),
  password: secretText('password', 'Password', { advanced }),
  ...proxySettings('proxy_host', 'proxy_port'),
  proxyBypass: variableText('non_proxy_hosts', 'Hosts with no proxy', {
    help: 'Such as localhost|*.example.com',
    advanced,
  }),
  ignoresCertificates: trustsAnyFlag('ignore_ssl'),
  addsToResult: flag('addfilenameresult', { label: 'Add the file to the result', absent: true, advanced }),
};
export type HttpActionSettings = SettingsOf<typeof settings>;

export const http = defineAction({
  type: 'HTTP',
  name: 'HTTP',
  category: FILE_MANAGEMENT,
  tags: ['download', 'upload', 'web', 'url', 'fetch'],
  icon: CloudDownload,
  help: "Saves a web server's answer to a file, and can send it a file. It fails on a status of 400 or more, and the file then stays as it was.",
  settings,
  run: async (context) => (await import('./http-run')).download(context),
});
