import { excerpt, UserError } from '$lib/data/errors';
import { piecesOf } from '$lib/engine/file-streams';
import { findOne, type FoundFile } from '$lib/engine/file-walk';
import type { Attachment } from '$lib/engine/mail';
import type { ActionContext } from '$lib/engine/plugin/action';
import { succeeded, type Result } from '$lib/engine/result';
import { encodeText } from '../encode-text';
import { missing } from '../files/places';
import { withSuffix } from '../files/stamps';
import { bodyOf } from './body';
import type { MailSettings } from './mail';
import { mailServerOf } from './server';

/** Hop's numbers. */
const PRIORITIES = { high: '1', normal: '2', low: '3' };
const PIECE_BYTES = 1 << 18;

type Context = ActionContext<MailSettings>;

export async function runMail(context: Context): Promise<Result> {
  const { settings, previous, log, abilities } = context;
  const [to, cc, bcc] = [
    addresses(settings.to, 'To'),
    addresses(settings.cc, 'Cc'),
    addresses(settings.bcc, 'Bcc'),
  ];
  const [from, second] = addresses(settings.from, 'From');
  if (!from || second) throw new UserError("'From' must be one address.");
  const recipients = to.length + cc.length + bcc.length;
  if (recipients === 0) throw new UserError('There is no address to send to.');
  const { isHtml, priority, importance, sensitivity } = settings;
  const charset = (isHtml && settings.encoding.trim()) || 'UTF-8';
  await abilities.sendMail({
    server: await mailServerOf(context),
    from: { name: oneLine(settings.fromName), address: from },
    to,
    cc,
    bcc,
    replyTo: addresses(settings.replyTo, 'Reply to'),
    subject: oneLine(settings.subject),
    headers: settings.hasPriority
      ? { 'X-Priority': PRIORITIES[priority], Importance: importance, Sensitivity: sensitivity }
      : {},
    body: { bytes: await encodeText(bodyOf(context), charset, log), charset, isHtml },
    attachments: [...(await images(context)), ...(await resultFiles(context))],
  });
  log.basic(`Sent to ${recipients === 1 ? '1 address' : `${recipients} addresses`}`);
  return succeeded(previous);
}

function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

function addresses(list: string, label: string): string[] {
  const words = list
    .trim()
    .split(/[ ,;]+/)
    .filter(Boolean);
  return words.map((word) => {
    const address = word.replace(/^<(.*)>$/, '$1');
    if (/^[^\s\p{Cc}<>()":@\\]+(@[^\s\p{Cc}<>()":@\\${}]+)?$/u.test(address) && !address.includes('${'))
      return address;
    throw new UserError(`${JSON.stringify(excerpt(word))} in '${label}' is not a mail address.`);
  });
}

function attachmentOf(context: Context, { name, path }: FoundFile): Attachment {
  return { name: oneLine(name), content: piecesOf(context, path) };
}

async function images(context: Context): Promise<Attachment[]> {
  const { settings, files } = context;
  const attachments: Attachment[] = [];
  for (const { path, contentId } of settings.isHtml ? settings.images : []) {
    const file = await findOne(files, path);
    if (file?.kind !== 'file') throw missing(files.resolve(path));
    attachments.push({ ...attachmentOf(context, file), contentId: oneLine(contentId) });
  }
  return attachments;
}

async function resultFiles(context: Context): Promise<Attachment[]> {
  const { settings, files, previous, log } = context;
  const kinds: string[] = settings.attaches ? settings.fileKinds.map(({ kind }) => kind) : [];
  const found: FoundFile[] = [];
  for (const { path } of previous.files.filter(({ kind }) => kinds.includes(kind.toUpperCase()))) {
    const file = await findOne(files, path);
    if (file?.kind === 'file') found.push(file);
    // The message may be the only word of a failure, so it still goes.
    else log.warn(`The result file ${path} is not there to attach.`);
  }
  if (!settings.zips || found.length === 0) return found.map((file) => attachmentOf(context, file));
  return [{ name: oneLine(settings.zipName) || 'files.zip', content: await zipped(context, found) }];
}

async function zipped(context: Context, found: readonly FoundFile[]): Promise<AsyncIterable<Uint8Array>> {
  const { writeArchive } = await import('$lib/formats/zip/archive');
  const names = new Set<string>();
  const members = found.map((file) => {
    let { name } = file;
    for (let number = 2; names.has(name); number++) name = withSuffix(file.name, `-${number}`);
    names.add(name);
    return { ...file, name };
  });
  const scratch = await context.files.openScratch();
  let size = 0;
  await writeArchive(
    context,
    (bytes) => scratch.write(bytes, (size += bytes.length) - bytes.length),
    members,
  );
  return (async function* () {
    for (let position = 0; position < size; position += PIECE_BYTES) {
      const piece = new Uint8Array(Math.min(PIECE_BYTES, size - position));
      await scratch.read(piece, position);
      yield piece;
    }
  })();
}
