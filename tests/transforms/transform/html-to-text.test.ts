import { htmlToText } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

const PAGE = '<h1>A &amp; b</h1><p onclick="x">one<br>two  <b>x</b></p><script>var a</script>';
const LINKS =
  '<a href="http://x/?a&b" onclick="z">l</a><a href=" javascript:x">j</a><img src="https://x/i" alt="&quot;" onerror=x>';
const convert = async (settings, html) =>
  (await runOnRows(htmlToText, { source: 'a', ...settings }, ['a String'], [html, null])).last;

describe('HTML to text', () => {
  test.each([
    [{}, PAGE, 'A & bone\ntwo  x'],
    [{ normalizes: true }, PAGE, 'A & b one two x'],
    [{ cleans: true, safelist: 'none' }, 'a<br>&lt;b>', 'a &lt;b&gt;'],
    [{ cleans: true, safelist: 'simpleText' }, '<p><i>a</i> <span>b</span></p>', '<i>a</i> b'],
    [{ cleans: true, safelist: 'relaxed' }, PAGE, '<h1>A &amp; b</h1>\n<p>one\n <br>\n two <b>x</b></p>'],
    [
      { cleans: true, safelist: 'basic' },
      LINKS,
      '<a href="http://x/?a&amp;b" rel="nofollow">l</a><a rel="nofollow">j</a>',
    ],
    [
      { cleans: true, safelist: 'relaxed' },
      LINKS,
      '<a href="http://x/?a&amp;b">l</a><a>j</a><img src="https://x/i" alt="&quot;">',
    ],
  ])('with %j turns %j into %j, and keeps a row with none', async (settings, html, result) => {
    expect(await convert(settings, html)).toEqual([result, null]);
  });

  test('reads tags that nest deeper than the stack', async () => {
    expect(await convert({ normalizes: true }, `${'<span>'.repeat(20_000)}x`)).toEqual(['x', null]);
  });
});
