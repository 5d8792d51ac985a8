// Many small runs from many clients, on Sluice's server and on the Hop Server that HOP_SERVER names.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { ensureBuilt, ROOT } from '../scripts/prepare.js';
import { asMegabytes, asSeconds, median, printTable, readFlags } from './figures.js';

const POLL_MS = 20;
const PROJECT = join(ROOT, 'bench/project');
const PIPELINE = join(PROJECT, 'startup.hpl');
const { runs, clients, rounds, ways } = readFlags({
  runs: 1000,
  clients: 20,
  rounds: 4,
  ways: ['exec', 'submit'],
});

const agent = new Agent({ keepAlive: true });
const folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));
const children = [];
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** @param {number} port @param {string} route @param {string} [body] @returns {Promise<string>} */
function call(port, route, body) {
  return new Promise((resolve, reject) => {
    const options = {
      agent,
      host: '127.0.0.1',
      port,
      path: `/hop/${route}`,
      method: body ? 'POST' : 'GET',
      auth: 'cluster:cluster',
    };
    const read = (response) => {
      let text = '';
      response.on('data', (chunk) => (text += chunk)).on('end', () => resolve(text));
    };
    request(options, read).on('error', reject).end(body);
  });
}

/** @param {string} reply */
function accepted(reply) {
  if (!reply.includes('<result>OK<')) throw new Error(reply);
  return reply;
}

const local = JSON.parse(
  readFileSync(join(PROJECT, 'metadata/pipeline-run-configuration/local.json'), 'utf8'),
);
const SUBMISSION = `<pipeline_configuration>${readFileSync(PIPELINE, 'utf8').replace(/<\?xml.*?\?>/, '')}
<pipeline_execution_configuration><log_level>Basic</log_level><run_configuration>local</run_configuration></pipeline_execution_configuration>
<metastore_json>${gzipSync(JSON.stringify({ 'pipeline-run-configuration': [local] })).toString('base64')}</metastore_json></pipeline_configuration>`;

/** Each resolves once a run has finished. `submit` does as Hop's remote engine does, but polls sooner. */
const WAYS = {
  exec: async (port) =>
    accepted(await call(port, `execPipeline?runConfig=local&pipeline=${encodeURIComponent(PIPELINE)}`)),
  async submit(port) {
    const [, id] = /<id>(.*?)</.exec(accepted(await call(port, 'registerPipeline?xml=Y', SUBMISSION)));
    for (const route of ['prepareExec', 'startExec'])
      accepted(await call(port, `${route}?xml=Y&name=startup&id=${id}`));
    do await sleep(POLL_MS);
    while (
      !/<status_desc>(Finished|Stopped)/.test(await call(port, `pipelineStatus?xml=Y&name=startup&id=${id}`))
    );
  },
};

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** @param {string} name @param {(port: number) => string[]} commandFor */
async function start(name, commandFor) {
  const port = await freePort();
  const [program, ...args] = commandFor(port);
  const began = performance.now();
  const child = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, HOP_CONFIG_FOLDER: folder },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.push(child);
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => text.includes('Created listener') && resolve());
    child.on('exit', () => reject(new Error(`${name} did not start.`)));
  });
  return { name, port, child, listening: (performance.now() - began) / 1000, rates: [], memory: [] };
}

/** The resident bytes of a process and its children. @param {number} pid */
function memoryOf(pid) {
  if (process.platform === 'win32') return NaN;
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const own = lines
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([id, parent]) => id === pid || parent === pid);
  return own.reduce((sum, [, , kibibytes]) => sum + kibibytes * 1024, 0);
}

async function race(way) {
  const servers = [
    await start('Sluice', (port) => [
      process.execPath,
      join(ROOT, 'bin/hop-server.js'),
      '127.0.0.1',
      `${port}`,
      '--data',
      join(folder, way),
    ]),
  ];
  await sleep(1000);
  if (process.env.HOP_SERVER)
    servers.push(await start('Hop', (port) => [process.env.HOP_SERVER, '127.0.0.1', `${port}`]));
  // Interleaved, so that a slow moment of the machine falls on both alike.
  for (let round = 0; round < rounds; round++) {
    for (const { port, child, rates, memory } of servers) {
      await sleep(1000);
      let left = runs;
      const began = performance.now();
      await Promise.all(
        Array.from({ length: clients }, async () => {
          while (left-- > 0) await WAYS[way](port);
        }),
      );
      rates.push(runs / ((performance.now() - began) / 1000));
      memory.push(memoryOf(child.pid));
    }
  }
  const lines = [];
  for (const { name, port, child, listening, rates, memory } of servers) {
    const finished = (await call(port, 'status?xml=Y')).split('<status_desc>Finished<').length - 1;
    child.kill();
    lines.push({
      Server: name,
      Listening: asSeconds(listening),
      'Runs a second, by round': rates.map(Math.round).join(', '),
      Median: `${Math.round(median(rates))}${servers[1] && name !== 'Hop' ? ` (${(median(rates) / median(servers[1].rates)).toFixed(1)}x)` : ''}`,
      'Memory after each': memory.map(asMegabytes).join(', '),
      'Listed as finished': `${finished} of ${runs * rounds}`,
    });
  }
  printTable(`${way}: ${rounds} rounds of ${runs} runs from ${clients} clients`, lines);
}

await ensureBuilt('node');
mkdirSync(join(folder, 'pwd'));
writeFileSync(join(folder, 'pwd/hop.pwd'), 'cluster: cluster,default\n');
const projectsConfig = {
  enabled: true,
  defaultProject: 'bench',
  projectConfigurations: [
    { projectName: 'bench', projectHome: PROJECT, configFilename: 'project-config.json' },
  ],
};
writeFileSync(join(folder, 'hop-config.json'), JSON.stringify({ projectsConfig }));
for (const way of ways) await race(way);
process.exit();
