import { htmlToText } from '../../core/html-to-text';

const MARKUP = /<br\s*\/?>|<\/(a|b|i|u|p|em|strong|li|h[1-6]|div|span)>|&(amp|quot|#\d+);/i;
const SIZE_UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB'];
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const rounded = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** The KDE Store's descriptions are HTML and others' are plain, and OCS does not say which. */
export function proseOf(text = ''): string {
  return MARKUP.test(text) ? htmlToText(text) : text.trim();
}

export function number(value: number): string {
  return whole.format(value);
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function size(bytes: number): string {
  const step = Math.max(
    SIZE_UNITS.findLastIndex((_unit, power) => bytes >= 1024 ** power),
    0,
  );
  return `${rounded.format(bytes / 1024 ** step)} ${SIZE_UNITS[step] ?? ''}`;
}

export function milliseconds(ms: number): string {
  return ms < 1 ? '< 1 ms' : `${number(ms)} ms`;
}

/** The time that has passed since then. */
export function timeSince(then: number): string {
  const seconds = Math.floor((Date.now() - then) / 1000);
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 120 * 60) return `${Math.floor(seconds / 60)} min`;
  const hours = Math.floor(seconds / 3600);
  return hours < 48 ? `${hours} h` : `${Math.floor(hours / 24)} days`;
}
