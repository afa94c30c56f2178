import fc from 'fast-check';
import { editFooter, splitFooter } from '../../../src/adapters/open-xchange/footer';

test('is written in the form that users have stored', () => {
  const footer = { city: 'Köln', summary: 'Two\nlines' };
  expect(editFooter('Text', { footer })).toBe(
    'Text\n\n-- OCS --\ncity: Köln\nsummary: Two\n lines',
  );
});

test('is read after an editor has changed its line ends', () => {
  expect(splitFooter('Text\r\n\r\n-- OCS --\r\ncity: Köln\r\n')).toEqual({
    description: 'Text',
    footer: { city: 'Köln' },
  });
});

test('loses nothing that somebody wrote below it', () => {
  const whole = 'Text\n\n-- OCS --\ncity: Köln\n\nBring cake!';
  expect(splitFooter(editFooter(whole, { footer: { city: 'Bonn' } }))).toEqual({
    description: whole,
    footer: { city: 'Bonn' },
  });
});

test('gives back any description and value, even one that looks like a footer', () => {
  const unit = fc.constantFrom('\n', '\n\n', '-- OCS --', 'city: ', ' ', 'x');
  const text = fc.string({ unit, maxLength: 8 }).map((made) => made || undefined);
  fc.assert(
    fc.property(text, text, (description, city) => {
      const described = { description, footer: { city } };
      expect(splitFooter(editFooter('', described))).toEqual(described);
    }),
    { numRuns: 2000 },
  );
});
