import { saveFlow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import { parseXml } from '$lib/model/xml/parse';
import { sql } from '$lib/actions/declarations';
import {
  combinationLookup,
  dimensionLookup,
  postgresBulkLoader,
  sqlFileOutput,
  tableOutput,
} from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { pipelineOf } from '../../support/flows';

const read = ({ settings }, xml) => readSettings(settings, parseXml(`<transform>${xml}</transform>`).root);

test('T and F are a yes and a no, as the SQL action once wrote them', () => {
  const isInFile = (code) => read(sql, `<sqlfromfile>${code}</sqlfromfile>`).isInFile;
  expect(['T', 't', 'F'].map(isInFile)).toEqual([true, true, false]);
});

test("the bulk loader's stream_name is the column", () => {
  const xml = '<mapping><stream_name>a</stream_name><field_name>b</field_name><date_mask/></mapping>';
  expect(read(postgresBulkLoader, xml).columns).toEqual([{ column: 'a', field: 'b', dates: 'PASS THROUGH' }]);
});

test('older names and codes are read', () => {
  expect(
    read(combinationLookup, '<sequence>s</sequence><last_update_field>at</last_update_field>'),
  ).toMatchObject({ sequence: 's', insertedColumn: 'at', keySource: 'tablemax' });
  expect(
    read(
      sqlFileOutput,
      '<addtoresult>Y</addtoresult><startnewline>Y</startnewline><file><extention>txt</extention></file>',
    ),
  ).toMatchObject({ addToResult: true, endsLines: true, extension: 'txt' });
  const changes = ['N', 'String', 'punch through'].map((code) => `<field><update>${code}</update></field>`);
  const { values } = read(dimensionLookup, `<fields>${changes.join('')}</fields>`);
  expect(values.map(({ change }) => change)).toEqual(['Update', 'Insert', 'Punch through']);
});

test('an option that starts on stays off once it is switched off', () => {
  for (const [declaration, settings] of [
    [dimensionLookup, { updates: false }],
    [sqlFileOutput, { endsLines: false }],
    [tableOutput, { isBatched: false, storesTableField: false, isMonthly: false }],
  ]) {
    const saved = new TextDecoder().decode(saveFlow(pipelineOf({ subject: [declaration, settings] })));
    expect(read(declaration, /<transform>(.*)<\/transform>/s.exec(saved)[1])).toMatchObject(settings);
  }
});
