import type { Sample } from '../../core/statistics';
import { type Html, html } from './html';
import { counted, number } from './words';

/** A young process's few bars do not fill the whole width. */
const MIN_MINUTES = 30;

export function hitRateOf({ hits, misses }: Omit<Sample, 'at'>): number | undefined {
  return hits + misses > 0 ? (100 * hits) / (hits + misses) : undefined;
}

/** A bar a minute, with the latest at the right. A minute without reads has none. */
export function hitRateChart(history: Sample[]): Html {
  const minutes = Math.max(history.length, MIN_MINUTES);
  const bars = history.map((sample, index) => {
    const rate = hitRateOf(sample);
    if (rate === undefined) return undefined;

    const x = minutes - history.length + index + 0.1;
    const time = new Date(sample.at).toISOString().slice(11, 16);
    const reads = counted(sample.hits + sample.misses, 'read');
    const [top, height] = [(100 - rate).toFixed(1), rate.toFixed(1)];
    return html`<g>
      <title>${time} UTC: ${number(rate)}% of ${reads}</title>
      <rect class="missed" x="${x}" width="0.8" height="100" />
      <rect class="hit" x="${x}" y="${top}" width="0.8" height="${height}" />
    </g>`;
  });

  return html`<figure class="chart">
    <div class="scale"><span>100%</span><span>50%</span><span>0%</span></div>
    <svg viewBox="0 0 ${minutes} 100" preserveAspectRatio="none" aria-label="Hit rate by minute">
      <path d="M0 0H${minutes}M0 50H${minutes}M0 100H${minutes}" />
      ${bars}
    </svg>
    <figcaption><span>${minutes - 1} min ago</span><span>now</span></figcaption>
  </figure>`;
}
