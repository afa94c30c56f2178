import { htmlToText } from '../../src/core/html-to-text';

describe('htmlToText', () => {
  it.each([
    ['entities', 'Tom &amp; J&eacute;r&#244;me &lt;b&gt;&hellip;', 'Tom & Jérôme <b>…'],
    ['inline elements', 'un<b>broken</b> <a href="/x">link</a>', 'unbroken link'],
    ['white space', '\r\n  one \t\n two  ', 'one two'],
    ['paragraphs', '<h1>Title</h1>\n<p>one</p>\n<p>two</p>', 'Title\n\none\n\ntwo'],
    ['line breaks', 'one<br>two<br/><br />three<br>', 'one\ntwo\n\nthree'],
    ['lists', '<ul><li>one<li>two</ul>after', 'one\ntwo\n\nafter'],
    ['tables', '<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></table>', 'a b\nc'],
    ['preformatted text', '<pre>if a:\r\n  b</pre>c  d', 'if a:\n  b\n\nc d'],
    ['images', 'Nice <img src="smile.png" alt=":smile:"><img src="pixel.gif">', 'Nice :smile:'],
    ['what is not shown', '<title>t</title><style>p{}</style><script>a<b</script><!--c-->d', 'd'],
    ['unbalanced tags', '</script></pre><b>one  < two', 'one < two'],
    ['nothing', '', ''],
  ])('reads %s', (_what, html, text) => {
    expect(htmlToText(html)).toBe(text);
  });

  it('stops at nesting that no browser would follow, and shows that it did', () => {
    expect(htmlToText(`${'<b>'.repeat(512)}deep`)).toBe('deep');
    expect(htmlToText(`before${'<b>'.repeat(500_000)}after`)).toBe('before…');
  });
});
