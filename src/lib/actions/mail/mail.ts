import { defineAction } from '$lib/engine/plugin/action';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Mail } from 'lucide';
import { serverSettings } from './server';

const variables = true;
const advanced = true;
const LEVELS = { normal: 'Normal', low: 'Low', high: 'High' };
const withReport = { variables, advanced, when: { isTextAlone: false } };
const withPriority = { advanced, when: { hasPriority: true } };

const settings = {
  to: text('destination', { label: 'To', help: 'Part addresses with spaces or commas.', variables }),
  cc: text('destinationCc', { label: 'Cc', variables }),
  bcc: text('destinationBCc', { label: 'Bcc', variables }),
  from: text('replyto', { label: 'From', variables }),
  fromName: text('replytoname', { label: "Sender's name", variables }),
  subject: text('subject', { label: 'Subject', variables }),
  text: text('comment', { label: 'Text', role: 'multiline', variables }),
  isTextAlone: flag('only_comment', { label: 'Leave out the report on the workflow' }),
  isHtml: flag('use_HTML', { label: 'The text is HTML' }),
  attaches: flag('include_files', { label: 'Attach result files' }),
  zips: flag('zip_files', { label: 'As one zip file', when: { attaches: true } }),
  zipName: text('zip_name', {
    label: 'Name of the zip file',
    variables,
    when: { attaches: true, zips: true },
  }),
  fileKinds: table('fileTypes/fileType', {
    label: 'Kinds of result file to attach',
    formerly: ['filetypes/filetype'],
    columns: {
      kind: choice('', {
        label: 'Kind',
        options: {
          GENERAL: 'General',
          LOG: 'Log',
          ERRORLINE: 'Error line',
          ERROR: 'Error',
          WARNING: 'Warning',
        },
        aliases: { 0: 'GENERAL', 1: 'LOG', 2: 'ERRORLINE', 3: 'ERROR', 4: 'WARNING' },
      }),
    },
    when: { attaches: true },
  }),
  ...serverSettings,
  replyTo: text('replyToAddresses', { label: 'Reply to', variables, advanced }),
  contact: text('contact_persion', { label: 'Contact person', formerly: ['contact_person'], ...withReport }),
  phone: text('contact_phone', { label: 'Contact phone', ...withReport }),
  addsDate: flag('include_date', { label: 'Put the date after the text', advanced }),
  hasPriority: flag('use_Priority', { label: 'Set a priority', advanced }),
  priority: choice('priority', { label: 'Priority', options: LEVELS, ...withPriority }),
  importance: choice('importance', { label: 'Importance', options: LEVELS, ...withPriority }),
  sensitivity: choice('sensitivity', {
    label: 'Sensitivity',
    options: {
      normal: 'Normal',
      personal: 'Personal',
      private: 'Private',
      'company-confidential': 'Confidential',
    },
    aliases: { confidential: 'company-confidential' },
    ...withPriority,
  }),
  encoding: text('encoding', {
    label: 'Encoding',
    role: 'encoding',
    variables,
    advanced,
    when: { isHtml: true },
  }),
  images: table('embeddedimages/embeddedimage', {
    label: 'Images in the HTML',
    columns: {
      path: text('image_name', { label: 'File', role: 'file', variables }),
      contentId: text('content_id', { label: 'Content id', help: 'For <img src="cid:…">.', variables }),
    },
    advanced,
    when: { isHtml: true },
  }),
};

export type MailSettings = SettingsOf<typeof settings>;

export const mail = defineAction({
  type: 'MAIL',
  name: 'Mail',
  category: 'Utility',
  tags: ['email', 'send', 'smtp', 'notify', 'attachment'],
  icon: Mail,
  help: 'Sends a message, with a report on the workflow so far and with result files if you like.',
  needs: 'sendMail',
  settings,
  run: async (context) => (await import('./mail-run')).runMail(context),
});
