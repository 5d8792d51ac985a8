import { createServer } from 'node:net';
import { expect, test, vi } from 'vitest';
import { main } from '../../src/node/hop-gui/main';
import { folderWith } from '../support/engine';

test('it fails where its port is taken, rather than move', async () => {
  const other = createServer();
  await new Promise((listening) => other.listen(0, '127.0.0.1', listening));
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  const { port } = other.address();
  expect(await main(['--port', `${port}`], async () => folderWith())).toBe(1);
  expect(error).toHaveBeenCalledWith(expect.stringContaining(`Port ${port} is taken`));
  other.close();
});
