import { formatLogTime } from '$lib/engine/log';
import type { ActionContext } from '$lib/engine/plugin/action';
import { COUNTERS } from '$lib/engine/result';
import { timeText } from '../files/stamps';
import type { MailSettings } from './mail';

export function bodyOf(context: ActionContext<MailSettings>): string {
  const { text, addsDate, isTextAlone, isHtml } = context.settings;
  const additions = [
    ...(addsDate ? [`Message date: ${timeText('yyyy/MM/dd HH:mm:ss.SSS')}`] : []),
    ...(isTextAlone ? [] : report(context)),
  ].join('\n\n');
  if (!additions) return text;
  if (!isHtml) return text ? `${text}\n\n${additions}\n` : `${additions}\n`;
  return `${text}\n<pre>${additions.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>\n`;
}

/** A paragraph each. */
function report({ name, settings, variables, previous, trail }: ActionContext<MailSettings>): string[] {
  const lines = (values: Record<string, string | number | undefined>): string =>
    Object.entries(values)
      .filter(([, value]) => value !== undefined && value !== '')
      .map(([label, value]) => `${label}: ${value}`)
      .join('\n');
  const counts = COUNTERS.map((counter) => [`Lines ${counter}`, previous.counts[counter]]);
  const steps = trail.map(
    ({ time, action, success }) => `${formatLogTime(time)}  ${action}: ${success ? 'succeeded' : 'failed'}`,
  );
  return [
    lines({ Workflow: variables.get('Internal.Workflow.Name'), Action: name }),
    lines({
      'Previous result': previous.success ? 'success' : 'failure',
      Reason: previous.failure?.message,
      Errors: previous.errors,
      'Exit status': previous.exitStatus,
      ...Object.fromEntries(counts),
    }),
    ['Actions so far:', ...steps].join('\n'),
    lines({ Contact: settings.contact, Phone: settings.phone }),
  ].filter(Boolean);
}
