import { strToU8, zipSync } from 'fflate';
import { createServer } from 'node:http';
import { expect, test } from './app';

const pipeline = (url: string) => `<pipeline><info><name>web</name></info>
<order><hop><from>read</from><to>call</to><enabled>Y</enabled></hop></order>
<transform><name>read</name><type>CSVInput</type><filename>zip:a.zip!/a.csv</filename>
<fields><field><name>a</name><type>String</type></field></fields><GUI><xloc>96</xloc><yloc>96</yloc></GUI></transform>
<transform><name>call</name><type>Rest</type><url>${url}</url><method>GET</method>
<result><name>answer</name></result><GUI><xloc>288</xloc><yloc>96</yloc></GUI></transform></pipeline>`;

test('rows from a zip entry call a server, and CORS is named once it is the obstacle', async ({
  app,
  page,
}) => {
  let headers: Record<string, string> = { 'Access-Control-Allow-Origin': '*' };
  const server = createServer((_, response) => response.writeHead(200, headers).end('hello'));
  await new Promise<void>((ready) => server.listen(0, '127.0.0.1', ready));
  try {
    const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
    await app.open({ 'web.hpl': pipeline(url), 'a.zip': zipSync({ 'a.csv': strToU8('1\n2\n') }) });
    await app.run();
    expect((await app.metrics('call')).Written).toBe('2');
    headers = {};
    await app.launch();
    await expect(page.getByText('(CORS)').first()).toBeAttached();
  } finally {
    server.close().closeAllConnections();
  }
});
