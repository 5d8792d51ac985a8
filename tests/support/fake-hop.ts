// Answers in the shapes that Apache Hop's server was seen to, from a script. It runs nothing, and sends no CORS headers.
import { gzipSync } from 'node:zlib';
import { XML_SHAPES } from './hop-shapes';

const shaped = (name, values) =>
  `<${name}>\n${XML_SHAPES[name].map((child) => (child in values ? `  <${child}>${values[child]}</${child}>\n` : `  <${child}/>\n`)).join('')}</${name}>\n`;
const inner = (name, values) => shaped(name, values).replace(/^<.*?>|<[^<]*>\n$/g, '');

/** `fails` makes the run end in Java's kind of error. `loses` names a route whose first reply is cut off. */
export function fakeHop({ fails = false, loses = '', polls = 2 } = {}) {
  const requests = [];
  const state = { isPrepared: false, starts: 0, polls: 0, isPaused: false, isStopped: false };
  const error = [
    'read.0 - ERROR: Unexpected error',
    'read.0 - org.apache.hop.core.exception.HopException: ',
    'read.0 - The disk is odd',
    'read.0 - \tat a.B.c(B.java:1)',
  ];
  const log = ['copy - first - line', ...(fails ? error : []), 'read.0 - Finished processing (I=3)'].map(
    (line) => `2026/01/02 03:04:05 - ${line}\n`,
  );

  function status(kind, from) {
    if (state.starts > 0 && !state.isPaused) state.polls++;
    const hasEnded = state.polls >= polls || state.isStopped;
    const running = state.isPaused ? 'Paused' : 'Running';
    const status_desc =
      state.starts === 0 ? 'Waiting' : hasEnded ? `Finished${fails ? ' (with errors)' : ''}` : running;
    const last = hasEnded ? log.length : state.starts;
    const errors = hasEnded && fails ? 1 : 0;
    const result = inner('result', { result: errors ? 'N' : 'Y', nr_errors: errors });
    const transform = {
      transformName: 'read',
      copy: 0,
      linesWritten: 2,
      errors,
      seconds: '0.1',
      statusDescription: hasEnded ? 'Finished' : running,
    };
    return shaped(`${kind}-status`, {
      status_desc,
      result,
      last_log_line_nr: last,
      logging_string: `&lt;![CDATA[${gzipSync(log.slice(from, last).join('')).toString('base64')}]]&gt;`,
      transform_status_list: state.isPrepared ? shaped('transform_status', transform) : '',
      action_status_list: shaped('action_status', {
        name: 'Start',
        status: hasEnded ? (fails ? 'STOPPED' : 'FINISHED') : 'RUNNING',
        result,
      }),
    });
  }

  async function handler(incoming, outgoing) {
    const { pathname, searchParams } = new URL(incoming.url, 'http://hop');
    const [, prefix, route] = pathname.split('/');
    const body = Buffer.concat(await incoming.toArray());
    if (incoming.headers.authorization !== `Basic ${btoa('cluster:cluster')}`)
      return outgoing.writeHead(401, { 'WWW-Authenticate': 'Basic realm="Hop"' }).end();
    if (prefix !== 'hop')
      return outgoing.writeHead(404).end('<html><title>Error 404 Not found.</title></html>');
    const answer = (xml) =>
      outgoing
        .writeHead(200, { 'Content-Type': 'text/xml;charset=utf-8' })
        .end(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`);
    if (route.endsWith('Status') && searchParams.get('id') !== 'the-id')
      return answer(shaped('webresult', { result: 'ERROR', message: 'Not found' }));
    requests.push({ route, body, query: Object.fromEntries(searchParams) });
    state.isPrepared ||= route === 'prepareExec';
    state.isStopped ||= route.startsWith('stop');
    if (route.startsWith('start')) state.starts++;
    if (route === 'pausePipeline') state.isPaused = !state.isPaused;
    if (route === loses && requests.filter((request) => request.route === route).length === 1)
      return outgoing.destroy();
    answer(
      route.endsWith('Status')
        ? status(route.replace('Status', ''), Number(searchParams.get('from')))
        : shaped('webresult', { result: 'OK', id: 'the-id' }),
    );
  }
  return { handler, requests, state };
}
