// Throwaway PostgreSQL and MariaDB servers on loopback, from Debian's packages, for tests and benchmarks.
// As a command, it starts both and runs its arguments with their ports in the environment.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const LOGIN = { user: 'sluice', password: 'test-password' };
const POSTGRES = '/usr/lib/postgresql';
const isRoot = process.getuid?.() === 0;

/** @typedef {{ port: number, folder: string, stop(): void }} Server */

/** @returns {Promise<number>} */
function freePort() {
  const probe = createServer();
  return new Promise((resolve) =>
    probe.listen(0, '127.0.0.1', () => {
      const { port } = /** @type {import('node:net').AddressInfo} */ (probe.address());
      probe.close(() => resolve(port));
    }),
  );
}

/** Neither server runs as root. @param {string} owner */
function workplace(owner) {
  const folder = mkdtempSync(join(tmpdir(), `sluice-${owner}-`));
  chmodSync(folder, 0o777);
  /** @param {string[]} command */
  const call = (...command) => {
    const [program, ...args] = isRoot ? ['runuser', '-u', owner, '--', ...command] : command;
    execFileSync(program, args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  };
  const certificate = 'req -x509 -newkey rsa:2048 -nodes -days 2 -keyout server.key -out server.crt';
  call(
    'openssl',
    ...certificate.split(' '),
    '-subj',
    '/CN=localhost',
    '-addext',
    'subjectAltName=DNS:localhost',
  );
  return { folder, call };
}

/** @param {{ isDurable?: boolean }} options @returns {Promise<Server>} */
export async function startPostgres({ isDurable = false } = {}) {
  if (!existsSync(POSTGRES)) throw new Error('PostgreSQL is missing: apt-get install postgresql');
  const bin = join(POSTGRES, String(Math.max(...readdirSync(POSTGRES).map(Number))), 'bin');
  const { folder, call } = workplace('postgres');
  const port = await freePort();
  writeFileSync(join(folder, 'password'), LOGIN.password);
  const login = ['-U', LOGIN.user, '-A', 'scram-sha-256', '--pwfile=password'];
  call(join(bin, 'initdb'), '-D', 'data', ...login, '-E', 'UTF8', '--locale=C', '--no-sync');
  const tls = '-c ssl=on -c ssl_cert_file=../server.crt -c ssl_key_file=../server.key';
  const options = `-h 127.0.0.1 -p ${port} -k ${folder} ${tls} ${isDurable ? '' : '-F'}`;
  call(join(bin, 'pg_ctl'), '-D', 'data', '-l', 'log', '-w', '-o', options, 'start');
  const stop = () => {
    call(join(bin, 'pg_ctl'), '-D', 'data', '-m', 'immediate', 'stop');
    rmSync(folder, { recursive: true });
  };
  return { port, folder, stop };
}

/** @returns {Promise<Server>} */
export async function startMariaDb() {
  if (!existsSync('/usr/sbin/mariadbd'))
    throw new Error('MariaDB is missing: apt-get install mariadb-server');
  const { folder, call } = workplace('mysql');
  const port = await freePort();
  const place = ['--no-defaults', `--datadir=${folder}/data`, '--innodb-log-file-size=16M'];
  call('mariadb-install-db', ...place, '--skip-test-db');
  const account = `'${LOGIN.user}'@'127.0.0.1'`;
  writeFileSync(
    join(folder, 'start.sql'),
    `GRANT ALL ON *.* TO ${account} IDENTIFIED BY '${LOGIN.password}';`,
  );
  const options = `--bind-address=127.0.0.1 --port=${port} --skip-name-resolve --character-set-server=utf8mb4
    --innodb-flush-log-at-trx-commit=0 ${isRoot ? '--user=mysql' : ''}`;
  const paths = {
    socket: 'socket',
    'init-file': 'start.sql',
    'ssl-cert': 'server.crt',
    'ssl-key': 'server.key',
  };
  const server = spawn(
    '/usr/sbin/mariadbd',
    [
      ...place,
      ...options.trim().split(/\s+/),
      ...Object.entries(paths).map(([option, name]) => `--${option}=${join(folder, name)}`),
    ],
    { stdio: 'ignore' },
  );
  while (spawnSync('mariadb-admin', ['--no-defaults', `--socket=${folder}/socket`, 'ping']).status !== 0) {
    if (server.exitCode !== null) throw new Error('MariaDB did not start.');
    await sleep(200);
  }
  const stop = () => {
    server.kill('SIGKILL');
    rmSync(folder, { recursive: true, maxRetries: 5 });
  };
  return { port, folder, stop };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const env = { ...process.env };
  for (const [name, start] of Object.entries({ POSTGRES: startPostgres, MARIADB: startMariaDb })) {
    const { port, folder, stop } = await start();
    process.on('exit', stop);
    env[`SLUICE_TEST_${name}_PORT`] = String(port);
    env[`SLUICE_TEST_${name}_CERTIFICATE`] = join(folder, 'server.crt');
  }
  const [program, ...args] = process.argv.slice(2);
  process.exit(spawnSync(program, args, { env, stdio: 'inherit' }).status ?? 1);
}
