import { convertKettle } from '$lib/formats/kettle/convert';
import { Draft } from '$lib/formats/kettle/draft';
import { findLacks } from '$lib/formats/kettle/lacks';
import { flowKindOf, openFlow } from '$lib/model/flow/flow';
import { revealPassword } from '$lib/model/password';
import { standardCatalogue } from '$lib/workers/catalogue';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import {
  csvInput,
  job,
  jsonInput,
  oldTextInput,
  tags,
  textOutput,
  transformation,
} from '../../support/kettle';

const REFERENCE = '../shared/reference/kettle';

async function convert(files, { wanted = Object.keys(files), existing = [] } = {}) {
  const source = {
    paths: Object.keys(files),
    read: async (path) => Buffer.from(files[path]),
    existing: async (type) => (type === 'rdbms' ? existing : []),
  };
  const result = await convertKettle(source, wanted);
  const written = Object.fromEntries(result.flows.map(({ path, bytes }) => [path, bytes]));
  return {
    ...result,
    written,
    said: result.remarks.map(({ file, place, message }) => [file, place, message].filter(Boolean).join(': ')),
    flow: (path) => openFlow(flowKindOf(path)!, written[path]),
    texts: (path, at) =>
      Draft.read(written[path])
        .all(at)
        .map(({ text }) => text),
  };
}

async function run(files, main) {
  const { written, flow, said } = await convert(files);
  expect(said).toEqual([]);
  const folder = folderWith({ ...files, ...written });
  const outcome = await runFlow(flow(main), { folder, path: `${folder}/${main}` });
  expect(outcome.status, outcome.log().join('\n')).toBe('Finished');
  return { ...outcome, folder };
}

test('a job runs its transformation, with its parameter and paths', async () => {
  const call = {
    name: 'load.ktr',
    type: 'TRANS',
    filename: '${Internal.Job.Filename.Directory}\\sub\\load.ktr',
    run_configuration: 'Pentaho local',
    parameters: { parameter: { name: 'OUT', value: '${Internal.Entry.Current.Directory}\\result' } },
  };
  const { folder } = await run(
    {
      'main.kjb': job([{ name: 'Nothing', type: 'SPECIAL', start: 'N', dummy: 'Y' }, call]),
      'sub/load.ktr': transformation(
        [csvInput('${Internal.Transformation.Filename.Directory}\\in.csv'), textOutput('${OUT}')],
        { info: { parameters: { parameter: { name: 'OUT' } } } },
      ),
      'sub/in.csv': 'item,count\nbell,2\n',
    },
    'main.hwf',
  );
  expect(readFileSync(`${folder}/result.txt`, 'utf8')).toBe('item|count\nbell|2\n');
});

test('the old Text file input gives its rows', async () => {
  const files = {
    'a.ktr': transformation([oldTextInput('${Internal.Transformation.Filename.Directory}')]),
    'first.txt': 'item;price\nbell;1,5\n#note;0\n-;2\n',
    'more/second.txt': 'item;price\nlamp;\n',
  };
  expect((await run(files, 'a.hpl')).rows('Read')).toEqual([
    ['bell', 1.5],
    [null, 2],
    ['lamp', 9],
  ]);
});

test('JSON input gives its rows, with null for a missing leaf', async () => {
  const files = {
    'a.ktr': transformation([jsonInput('in.json')]),
    'in.json': '[{"a":"x","b":"y"},{"a":"z"}]',
  };
  expect((await run(files, 'a.hpl')).rows('Read')).toEqual([
    ['x', 'y'],
    ['z', null],
  ]);
});

test('Switch / case keeps its targets, and error handling its hop', async () => {
  const data = { line: [{ item: '1' }, { item: 'x' }, { item: '2' }] };
  const steps = [
    { name: 'Rows', type: 'DataGrid', fields: { field: { name: 'n', type: 'String' } }, data },
    { name: 'Parse', type: 'SelectValues', fields: { meta: { name: 'n', type: 'Integer' } } },
    {
      name: 'Route',
      type: 'SwitchCase',
      fieldname: 'n',
      case_value_type: 'Integer',
      default_target_step: 'Rest',
      cases: { case: { value: 1, target_step: 'One' } },
    },
    ...['One', 'Rest', 'Bad'].map((name) => ({ name, type: 'Dummy' })),
  ];
  const hop = ['Rows Parse', 'Parse Route', 'Parse Bad', 'Route One', 'Route Rest']
    .map((ends) => ends.split(' '))
    .map(([from, to]) => ({ from, to, enabled: 'Y' }));
  const error = [
    { source_step: 'Parse', target_step: 'Bad', is_enabled: 'Y', fields_valuename: 'field' },
    { source_step: 'Rows', target_step: 'Parse', is_enabled: 'N' },
  ];
  const { rows } = await run(
    { 'a.ktr': transformation(steps, { order: { hop }, step_error_handling: { error } }) },
    'a.hpl',
  );
  expect(['One', 'Rest', 'Bad'].map(rows)).toEqual([[[1n]], [[2n]], [['x', 'n']]]);
});

test('scripts and formulas give their rows', async () => {
  const script =
    'trans_Status = count > 1 ? CONTINUE_TRANSFORMATION : SKIP_TRANSFORMATION; var s = "_step_";';
  const steps = [
    csvInput('in.csv'),
    {
      name: 'Script',
      type: 'ScriptValueMod',
      jsScripts: { jsScript: { jsScript_type: 0, jsScript_name: 'a', jsScript_script: script } },
      fields: { field: { name: 's', rename: 's', type: 'String' } },
    },
    {
      name: 'Formula',
      type: 'Formula',
      formula: { field_name: 'f', formula_string: 'IF([count]=2;"a;b";"c")', value_type: 'String' },
    },
  ];
  const { rows } = await run({ 'a.ktr': transformation(steps), 'in.csv': 'item,count\na,1\nb,2\n' }, 'a.hpl');
  expect(rows('Formula')).toEqual([['b', 2n, '_step_', 'a;b']]);
});

test("a formula's type becomes the number that Hop needs", async () => {
  const formula = { formula_string: '1', value_type: 'Integer' };
  const { texts } = await convert({ 'a.ktr': transformation([{ name: 'F', type: 'Formula', formula }]) });
  expect(texts('a.hpl', 'transform/formulas/formula/value_type')).toEqual(['5']);
});

test('properties that are not UTF-8 are read as Latin-1, and the report says so', async () => {
  const { variables, said } = await convert({ 'kettle.properties': Buffer.from('CITY=Åbo', 'latin1') });
  expect([variables.get('CITY'), ...said]).toEqual(['Åbo', expect.stringContaining('Latin-1')]);
});

test('backslashes change only in paths', async () => {
  const values = ['${DOMAIN}\\ana', '${PREFIX}\\d+', '${DATA_DIR}\\in', '${X}\\a.csv', 'next.kjb'];
  const field = values.map((variable_value) => ({ variable_value, variable_type: 'ROOT_JOB' }));
  const { texts } = await convert({
    'a.kjb': job([{ name: 'Set', type: 'SET_VARIABLES', fields: { field } }]),
  });
  const at = 'actions/action/fields/field';
  expect(texts('a.hwf', `${at}/variable_value`)).toEqual([
    '${DOMAIN}\\ana',
    '${PREFIX}\\d+',
    '${DATA_DIR}/in',
    '${X}/a.csv',
    'next.hwf',
  ]);
  expect(texts('a.hwf', `${at}/variable_type`)[0]).toBe('ROOT_WORKFLOW');
});

test('repository references become paths, and called files are converted too', async () => {
  const call = (name, directory) => ({
    name,
    type: 'TRANS',
    specification_method: 'rep_name',
    transname: name,
    directory,
  });
  const files = {
    'a.kjb': job([
      call('load', '/etl'),
      call('near', '${Internal.Entry.Current.Directory}'),
      call('gone', '/x'),
    ]),
    'repo/etl/load.ktr': transformation([]),
    'other.ktr': transformation([]),
  };
  const { texts, said, written } = await convert(files, { wanted: ['a.kjb'] });
  expect(texts('a.hwf', 'actions/action/filename')).toEqual([
    '${PROJECT_HOME}/repo/etl/load.hpl',
    '${Internal.Entry.Current.Folder}/near.hpl',
    '${PROJECT_HOME}/x/gone.hpl',
  ]);
  expect(said).toEqual([expect.stringContaining("Action 'gone': It calls /x/gone in a repository")]);
  expect(Object.keys(written)).toEqual(['a.hwf', 'repo/etl/load.hpl']);
});

test('copies of an entry get names of their own', async () => {
  const { flow } = await convert({
    'a.kjb': job([0, 1].map((nr) => ({ name: 'Log', type: 'WRITE_TO_LOG', nr }))),
  });
  expect(flow('a.hwf').hops.map(({ from, to }) => `${from} > ${to}`)).toEqual(['START > Log', 'Log > Log 2']);
});

test('connections come from the files, shared.xml and jdbc.properties', async () => {
  const base = { type: 'POSTGRESQL', access: 'Native', database: 'shop', port: 5432, username: 'ana' };
  const using = (connection) =>
    transformation([{ name: 'In', type: 'TableInput', connection: connection.name }], { connection });
  const password = 'Encrypted 2be98afc86aa7f2e4bb18bd63c99dbdde';
  const { metadata, texts, said, variables } = await convert(
    {
      'a.ktr': using({ ...base, name: 'dw/h', server: 'one', password }),
      'b.ktr': using({ ...base, name: 'dw/h', server: 'two' }),
      'c.ktr': using({ ...base, name: 'common', server: 'stale' }),
      'd.ktr': using({ ...base, name: 'pool', access: 'JNDI', database: 'Sales' }),
      'e.ktr': using({ ...base, name: 'mine', server: 'theirs' }),
      '.kettle/shared.xml': tags({
        sharedobjects: { connection: { ...base, name: 'common', server: 'fresh' } },
      }),
      '.kettle/kettle.properties': '# mine\nDATA=C:\\\\data\nKETTLE_UNSET=\n',
      'simple-jndi/jdbc.properties': 'Sales/url=jdbc:mysql://db/sales\nSales/user=bo\nSales/password=secret',
    },
    { existing: [{ name: 'mine', rdbms: { SQLITE: {} } }] },
  );
  const options = Object.fromEntries<Record<string, string>>(
    metadata.rdbms.map(({ name, rdbms }) => [name, Object.values(rdbms as object)[0]]),
  );
  expect(options).toMatchObject({
    common: { hostname: 'fresh' },
    dw_h: { pluginId: 'POSTGRESQL', hostname: 'one', port: '5432', databaseName: 'shop', password },
    'dw_h 2': { hostname: 'two' },
    pool: { pluginId: 'MYSQL', manualUrl: 'jdbc:mysql://db/sales', username: 'bo' },
  });
  expect(Object.keys(options)).toEqual(['common', 'dw_h', 'dw_h 2', 'pool', 'Sales']);
  expect(options.pool.password).not.toContain('secret');
  expect([password, options.pool.password].map(revealPassword)).toEqual(['password', 'secret']);
  expect(['a', 'b'].flatMap((name) => texts(`${name}.hpl`, 'transform/connection'))).toEqual([
    'dw_h',
    'dw_h 2',
  ]);
  expect(said).toEqual([
    expect.stringMatching(/^b.ktr.*now 'dw_h 2'/),
    expect.stringMatching(/^e.ktr.*'mine'/),
  ]);
  expect([...variables]).toEqual([['DATA', 'C:\\data']]);
});

test('partitioning and notes carry over', async () => {
  const partitioning = { method: 'ModPartitioner', schema_name: 'two', field_name: 'id' };
  const { metadata, flow, texts } = await convert({
    'a.ktr': transformation([{ name: 'A', type: 'Dummy', partitioning }], {
      info: {
        partitionschemas: {
          partitionschema: { name: 'two', partition: [{ id: 'p' }, { id: 'q' }], dynamic: 'N' },
        },
      },
      notepads: { notepad: { note: 'a&#xd;&#xa;&lt;b>', xloc: 5 } },
    }),
  });
  expect(metadata.partition).toMatchObject([
    { name: 'two', dynamicallyDefined: false, partitionIDs: ['p', 'q'] },
  ]);
  expect(texts('a.hpl', 'transform/partitioning/schema_name')).toEqual(['two']);
  expect(flow('a.hpl').notes).toMatchObject([{ text: 'a\r\n<b>', x: 5 }]);
});

test('the report names what is lost, and one bad file stops no other', async () => {
  const steps = [
    { name: 'Odd', type: 'PaloCellInput', cube: '${Internal.Kettle.Version}' },
    { name: 'Hidden', type: 'Abort', GUI: { draw: 'N' } },
  ];
  const log = { 'trans-log-table': { connection: 'dw', table: 'runs' } };
  const { said, flows } = await convert({
    'broken.ktr': '<transformation>\n<info>',
    'done.ktr': transformation([]),
    'done.hpl': 'mine',
    'a.ktr': transformation(steps, { info: { log }, order: '' }),
  });
  expect(said).toEqual([
    expect.stringMatching(/^broken.ktr: It was not converted.*line 2/),
    expect.stringContaining('done.hpl exists already'),
    expect.stringContaining('the table runs'),
    expect.stringContaining("'Hidden' was hidden"),
    "a.ktr: Transform 'Odd': The variable Internal.Kettle.Version is set only by Kettle.",
  ]);
  expect(await findLacks(flows, standardCatalogue)).toEqual([
    {
      file: 'a.ktr',
      place: "Transform 'Odd'",
      message: "Sluice has no transform of the type 'PaloCellInput'.",
    },
  ]);
});

test.skipIf(!existsSync(REFERENCE))(
  "real files keep their nodes and hops, and have only Hop's types",
  async () => {
    const names = readdirSync(REFERENCE).filter((name) => /\.k(tr|jb)$/.test(name));
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(`${REFERENCE}/${name}`)]));
    const { flows, flow } = await convert(files);
    expect(flows.map(({ from }) => from)).toEqual(names);
    for (const { from, path } of flows) {
      const [original, { nodes, hops, kind }] = [Draft.read(files[from]), flow(path)];
      original.keep('step', (step) => step.get('GUI/draw') !== 'N');
      const listed = (paths, key) =>
        paths.flatMap((at) => original.all(at)).map((element) => element.get(key));
      expect(nodes.map(({ name }) => name)).toEqual(listed(['step', 'entries/entry'], 'name'));
      expect(hops.map(({ to }) => to)).toEqual(listed(['order/hop', 'hops/hop'], 'to'));
      const settings = `${REFERENCE}/../settings/${kind === 'pipeline' ? 'transforms' : 'actions'}`;
      expect(nodes.filter(({ type }) => !existsSync(`${settings}/${type}.tsv`))).toEqual([]);
    }
    const lacks = await findLacks(flows, standardCatalogue);
    expect(lacks.filter(({ message }) => !message.includes('Sluice has no '))).toMatchObject([
      // It is empty in that file.
      { file: 'find_max_file_per_folder.ktr', message: expect.stringContaining("'Connection'") },
    ]);
  },
);
