import type { Choice, License } from '../../../core/services/content/port';

// Items store these ids, so an entry may be added but never renumbered. Attica needs numbers.

const SPDX_LICENSES: [id: number, name: string][] = [
  [1, 'GPL-2.0-or-later'],
  [2, 'LGPL-2.1-or-later'],
  [3, 'Artistic-2.0'],
  [4, 'MIT'],
  [5, 'Apache-2.0'],
  [6, 'BSD-3-Clause'],
  [7, 'BSD-2-Clause'],
  [8, 'GPL-2.0-only'],
  [9, 'GPL-3.0-only'],
  [10, 'GPL-3.0-or-later'],
  [11, 'LGPL-3.0-or-later'],
  [12, 'AGPL-3.0-or-later'],
  [13, 'MPL-2.0'],
  [14, 'CC0-1.0'],
  [15, 'CC-BY-4.0'],
  [16, 'CC-BY-SA-4.0'],
  [17, 'CC-BY-NC-4.0'],
  [18, 'CC-BY-NC-SA-4.0'],
  [19, 'CC-BY-ND-4.0'],
  [20, 'OFL-1.1'],
];

export const OTHER_LICENSE = '1000';

export const LICENSES: readonly License[] = [
  ...SPDX_LICENSES.map(([id, name]) => ({
    id: String(id),
    name,
    link: `https://spdx.org/licenses/${name}.html`,
  })),
  { id: '999', name: 'Proprietary' },
  { id: OTHER_LICENSE, name: 'Other' },
];

export const DISTRIBUTIONS = choices({
  1100: 'Debian',
  1200: 'Fedora',
  1300: 'openSUSE',
  1400: 'Ubuntu',
  1500: 'Gentoo',
  1600: 'Alpine',
  1700: 'NixOS',
  1800: 'FreeBSD',
  2200: 'Arch',
  3000: 'Flatpak',
  3100: 'AppImage',
  4000: 'Windows',
  4100: 'macOS',
  4200: 'Android',
  9000: 'Source code',
});

export const DEPENDENCIES = choices({
  10: 'Qt 5',
  11: 'Qt 6',
  22: 'GTK 3',
  23: 'GTK 4',
  32: 'GNOME',
  40: 'Plasma 5',
  41: 'Plasma 6',
  50: 'Xfce',
});

export const HOMEPAGE_TYPES = choices({
  10: 'Blog',
  20: 'Facebook',
  30: 'Homepage',
  40: 'Source code',
  50: 'Bug tracker',
  60: 'Documentation',
  70: 'Forum',
  80: 'Mastodon',
  90: 'Wikipedia',
  1000: 'Other',
});

function choices(names: Record<number, string>): readonly Choice[] {
  return Object.entries(names).map(([id, name]) => ({ id, name }));
}

export function nameOf(list: readonly Choice[], id: string | undefined): string | undefined {
  return list.find((choice) => choice.id === id)?.name;
}

export function idOf(list: readonly Choice[], name: string | undefined): string | undefined {
  return list.find((choice) => choice.name.toLowerCase() === name?.trim().toLowerCase())?.id;
}
