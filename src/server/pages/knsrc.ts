import type { Category } from '../../core/services/content/port';
import { titleOf } from './category-tree';
import { type Html, html } from './html';
import type { Shop } from './shop';

/** A `.knsrc` file for one category, with the name to save it under. */
export function knsrcFor({ site, provider }: Shop, category: Category): Html {
  const folder = folderFor(category);
  const lines = [
    // Frameworks 6 also reads this name of the group.
    '[KNewStuff3]',
    `Name=${configText(titleOf(category))}`,
    // KNewStuff fails on a file in which any provider lacks the category.
    `ProvidersUrl=${site.providerFile(provider)}`,
    `Categories=${configText(category.name.replace(/[\\,]/g, '\\$&'))}`,
    `TargetDir=${folder}`,
    'Uncompress=archive',
  ];
  return html`<pre class="copy knsrc">${lines.join('\n')}</pre>
    <p class="hint">Save it as <code>~/.local/share/knsrcfiles/${folder}.knsrc</code>.</p>`;
}

/** Below `~/.local/share`. */
function folderFor({ name }: Category): string {
  const plain = name.normalize('NFKD').replace(/\p{Mark}/gu, '');
  const words = plain.toLowerCase().match(/[a-z\d]+/g);
  return words?.join('-').slice(0, 64) ?? 'add-ons';
}

/** In KConfig's escapes, so that a store's text cannot add a key such as `InstallationCommand`. */
function configText(text: string): string {
  return text
    .replaceAll('\\', '\\\\')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]|^ | $/gu, (character) =>
      Buffer.from(character).toString('hex').replace(/../g, '\\x$&'),
    );
}
