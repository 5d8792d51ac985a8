import { makeField } from '$lib/data/field';
import { formula } from '$lib/transforms/declarations';
import { compileFormula } from '$lib/transforms/scripting/spreadsheet/compile';
import { expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

const day = new Date(2024, 2, 5, 10, 20, 30).getTime();
const input = batchOf(['s String', 'i Integer', 'none Integer', 'd Date'], [['Fig tree', 7n, null, day]]);
const valueOf = (code, type = 'String') =>
  compileFormula(code, input, makeField('o', type)).evaluate(input.row(0));

// Expected values are Hop 2.19's. Null stands for an error value.
test.each(
  Object.entries({
    '[none]+1&"|"&[none]&"|"&([none]="")&([none]=0)': '1||TRUETRUE',
    '-2^2&" "&2^3^2&" "&50%&" "&1/3&" "&1E21': '-4 64 0.5 0.333333333333333 1E+21',
    '("a"="A")&(1<"a")&(0.1+0.2=0.3)&("12"=12)': 'TRUETRUETRUEFALSE',
    '[s]+1': null,
    'IF([i]>5,"large",1/0)&IFERROR(1/0,"e")&ERROR.TYPE(SQRT(-1))': 'largee6',
    'IFS(FALSE,1,TRUE,2)&SWITCH([i],1,"a",7,"b")&CHOOSE(2,"x","y")&AND([s],TRUE)': '2byTRUE',
    'SUM([s],"3",[i],TRUE)&" "&AVERAGE([i],[none],1)&" "&COUNTA([none],[s])': '11 4 1',
    'ROUND(2.675,2)&" "&FLOOR(0.7,0.1)&" "&MOD(-7,3)&" "&ODD(2)&" "&CEILING(-2.1,1)': '2.68 0.7 2 3 -2',
    'PMT(0.01,12,1000)&" "&T.DIST(1.5,4,TRUE)&" "&POISSON(2,5,TRUE)':
      '-88.8487886783417 0.896 0.124652019483081',
    'DATE(2024,14,35)&" "&WEEKNUM([d])&" "&WEEKDAY([d],2)&" "&EOMONTH([d],-1)&" "&YEAR([none])':
      '45723 10 2 45351 1900',
    'NETWORKDAYS("2024/03/01","2024/03/08")&" "&DAYS360(DATE(2023,2,28),DATE(2023,3,31))': '6 30',
    'TEXT([d],"dddd d mmmm yy h:mm AM/PM")&TEXT(1234.5," #,##0.00")&TEXT(0.5,"#.##")':
      'Tuesday 5 March 24 10:20 AM 1,234.500.5',
    'MID([s],2,3)&PROPER("o\'neil")&SUBSTITUTE([s],"e","x",2)&ROMAN(499,2)': "ig O'NeilFig trexXDIX",
    'VLOOKUP(2,{1,"a";2,"b"},2,FALSE)&VALUE("1,234.5")&HEX2DEC("FFFFFFFFFF")': 'b1234.5-1',
  }),
)('%s', (code, expected) => expect(valueOf(code)).toBe(expected));

test('converts the result as Hop does', () => {
  expect([
    valueOf('1.1*3', 'Number'),
    valueOf('2.5', 'Integer'),
    valueOf('[none]', 'Integer'),
    valueOf('"12"', 'Integer'),
  ]).toEqual([3.3, 3n, 0n, 12n]);
  expect([valueOf('[d]', 'Date'), valueOf('3'), valueOf('"[s]"')]).toEqual([day, null, '[s]']);
});

test('a formula sees those before it, replaces fields, and can take null as #N/A', async () => {
  const formulas = [
    { name: 'double', code: '[i]*${BY}', type: '5', replaces: 'i' },
    { name: 'label', code: '[double]&"/"&[i]', type: '2' },
    { name: 'lacks', code: 'ISNA([none])', type: '4', nullIsNa: true },
    { name: 'lost', code: '1', type: '2' },
  ];
  const run = await runTransform(formula, { formulas }, { input, variables: { BY: '2' } });
  expect(run.output).toEqual([['Fig tree', 14n, null, day, '14/14', true, null]]);
  expect(run.log().join()).toContain("gave a number for the String field 'lost'");
});

test.each([
  ['FOO(1)', "'o', at character 1: The function FOO is not supported"],
  ['LEFT()', 'LEFT(text, whole?) cannot take 0 arguments'],
  ['1+(2', "Expected ')' at the end"],
  ['[z]', "no field named 'z'"],
])('refuses %s before any row', async (code, message) => {
  const { failure } = await runTransform(
    formula,
    { formulas: [{ name: 'o', code }] },
    { input: input.slice(0, 0) },
  );
  expect(failure.message).toContain(message);
});
