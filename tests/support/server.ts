// Servers and clients as real processes on loopback, each on a port that the system chose.
import { printNode } from '$lib/model/xml/tree';
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { onTestFinished, vi } from 'vitest';
import { folderWith } from './engine';

export const LOGIN = `Basic ${btoa('cluster:cluster')}`;

/** Runs one of the commands to its end. */
export function command(name, cwd, args, { env, onOutput } = {}) {
  return new Promise((done) => {
    const options = { cwd, maxBuffer: Infinity, env: { ...process.env, HOP_CONFIG_FOLDER: '', ...env } };
    const child = execFile(process.execPath, [resolve(`bin/${name}.js`), ...args], options, (_, out, err) =>
      done({ code: child.exitCode, out, err }),
    );
    child.stdout.on('data', (text) => onOutput?.(text, child));
  });
}

/** Unlike `fetch`, it sends whatever headers it is given. */
export function send(port, path, { method, headers, body } = {}) {
  return new Promise((done, fail) => {
    const given = Object.entries({ Authorization: LOGIN, ...headers }).filter(([, value]) => value);
    const options = {
      host: '127.0.0.1',
      port,
      path,
      method: method ?? (body ? 'POST' : 'GET'),
      headers: Object.fromEntries(given),
      agent: false,
    };
    request(options, async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      done({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
    })
      .on('error', fail)
      .end(body);
  });
}

export function until(check) {
  return vi.waitFor(check, { timeout: 30_000, interval: 25 });
}

export const tagText = (xml, name) => new RegExp(`<${name}>([^<]*)`).exec(xml)?.[1];
export const unpackLog = (packed) => gunzipSync(Buffer.from(packed, 'base64')).toString();

/** An execution configuration as Hop's client writes it. */
export function hopSettings(kind, { parameters = {}, variables = {}, more = '' } = {}) {
  const pairs = (tag, values) =>
    Object.entries(values)
      .map(
        ([name, value]) =>
          `<${tag}><name>${name}</name>${value ? `<value>${value}</value>` : '<value/>'}</${tag}>`,
      )
      .join('\n');
  return `<${kind}_execution_configuration>
    <parameters>${pairs('parameter', parameters)}</parameters>
    <variables>${pairs('variable', { HOP_DEFAULT_DATE_FORMAT: '', ...variables })}</variables>
    <log_level>Basic</log_level><log_file>N</log_file><clear_log>Y</clear_log><start_copy_name/>
    <run_configuration>local</run_configuration>${more}
  </${kind}_execution_configuration>`;
}

export function hopSubmission(flow, settings) {
  const metadata = gzipSync('{"server":[],"rdbms":[]}').toString('base64').replace(/.{20}/g, '$&\r\n');
  return `<${flow.kind}_configuration>\n${printNode(flow.xml.root)}${hopSettings(flow.kind, settings)}<metastore_json>${metadata}</metastore_json></${flow.kind}_configuration>`;
}

export async function startServer(
  args = [],
  { folder = folderWith(), address = ['localhost', '0'], env } = {},
) {
  const child = spawn(
    process.execPath,
    [resolve('bin/hop-server.js'), ...address, '--data', `${folder}/.data`, ...args],
    {
      cwd: folder,
      env: { ...process.env, HOP_CONFIG_FOLDER: '', ...env },
    },
  );
  const exited = once(child, 'exit').then(([code]) => code);
  onTestFinished(async () => void (child.kill('SIGKILL'), await exited));
  let output = '';
  const port = await new Promise((listening, fail) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const [, found] = /Created listener .*:(\d+)\n/.exec((output += text)) ?? [];
        if (found) listening(Number(found));
      });
    }
    void exited.then(() => fail(new Error(output)));
  });
  const get = (path, options) => send(port, path, options);
  const json = async (route, options) =>
    JSON.parse((await get(`/hop/${route}${route.includes('?') ? '&' : '?'}json=Y`, options)).text);
  const noun = ({ kind }) => (kind === 'pipeline' ? 'Pipeline' : 'Workflow');
  const runOf = (kind, id) => {
    const status = (more = '') => json(`${kind}Status?id=${id}${more}`);
    const reaches = (pattern) =>
      until(async () => {
        const now = await status();
        if (!pattern.test(now.statusDescription)) throw new Error(now.statusDescription);
        return { ...now, log: unpackLog(now.loggingString) };
      });
    return {
      id,
      status,
      reaches,
      ended: () => reaches(/Finished|Stopped/),
      order: (route) => json(`${route}${route.includes('?') ? '&' : '?'}id=${id}`),
    };
  };
  const register = async (flow, settings) =>
    runOf(flow.kind, (await json(`register${noun(flow)}`, { body: hopSubmission(flow, settings) })).id);
  return {
    port,
    folder,
    child,
    exited,
    get,
    json,
    runOf,
    register,
    output: () => output,
    async start(flow, settings) {
      const run = await register(flow, settings);
      return { ...run, reply: await run.order(`start${noun(flow)}`) };
    },
    runnerIds: () =>
      execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
        .split('\n')
        .map((line) => line.trim().split(/\s+/).map(Number))
        .flatMap(([id, parent]) => (parent === child.pid ? [id] : [])),
  };
}

export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void (server.close(), server.closeAllConnections()));
  return { port: server.address().port, server };
}

/** Stands before a server. `loses` may answer 'request' or 'reply' for a path, to cut the connection there. */
export async function unreliableRelay(port, loses) {
  return listen(async (incoming, outgoing) => {
    const body = Buffer.concat(await incoming.toArray());
    const loss = loses(incoming.url, incoming.method);
    const reply =
      loss !== 'request' &&
      (await send(port, incoming.url, { method: incoming.method, body }).catch(() => undefined));
    if (loss || !reply) outgoing.destroy();
    else outgoing.writeHead(reply.status, { 'Content-Type': reply.headers['content-type'] }).end(reply.bytes);
  });
}

/** A project's metadata for a server, and a run configuration of each kind called `far`. */
export function remoteMetadata(port, options = {}, server = {}) {
  const far = {
    name: 'far',
    engineRunConfiguration: {
      Remote: {
        hop_server: 'office',
        run_config: 'local',
        export_resources: true,
        server_poll_interval: '50',
        ...options,
      },
    },
  };
  return {
    'project-config.json': {},
    'metadata/server/office.json': {
      hostname: '127.0.0.1',
      port: `${port}`,
      username: 'cluster',
      password: 'Encrypted 2be98afc86aa7f2e4cb1aa265cd86aac8',
      ...server,
    },
    'metadata/pipeline-run-configuration/far.json': far,
    'metadata/workflow-run-configuration/far.json': far,
  };
}
