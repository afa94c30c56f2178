import type { Engine } from '../../core/engine';
import type { MountedBackend } from '../../core/provider';
import type { BackendHealth } from '../../core/statistics';
import { hitRateChart, hitRateOf } from './chart';
import { type Html, html } from './html';
import { facts, type PageContent } from './layout';
import { milliseconds, number, size, timeSince } from './words';

const RECENT_MS = 5 * 60_000;

/** Shows what calls have found. It makes none of its own, so it is quick when a backend hangs. */
export function statusPage({ statistics, backends, cache, redis }: Engine): PageContent {
  const { history, startedAt } = statistics;
  const hits = history.reduce((sum, sample) => sum + sample.hits, 0);
  const misses = history.reduce((sum, sample) => sum + sample.misses, 0);
  const rate = hitRateOf({ hits, misses });

  const body = html`<h1>Status</h1>
    <p class="lead">Of this process, which has run for ${timeSince(startedAt)}.</p>
    <section>
      <h2>Backends</h2>
      <div class="providers">
        ${backends.map((backend) => backendPanel(backend, statistics.healthOf(backend.name)))}
      </div>
    </section>
    <section>
      <h2>Cache</h2>
      <div class="panel figures">
        ${facts({
          'Hit rate': rate === undefined ? 'No reads' : `${number(rate)}%`,
          Reads: number(hits + misses),
          Entries: number(cache.usage.entries),
          Memory: size(cache.usage.bytes),
          Redis: redis && (redis.isUp ? 'In reach' : 'Out of reach'),
        })}
        ${hitRateChart(history)}
      </div>
    </section>`;
  return { title: 'Status', body };
}

function backendPanel({ name, type }: MountedBackend, health: BackendHealth): Html {
  const { calls, failures, inFlight, lastFailure } = health;
  const latencies = health.latencies.toSorted((a, b) => a - b);
  const percentile = (share: number): string => {
    const ms = latencies[Math.ceil(share * latencies.length) - 1];
    return ms === undefined ? '–' : milliseconds(ms);
  };
  return html`<article class="panel figures backend">
    <div class="bar">
      <h3>${name} <small>${type}</small></h3>
      ${stateOf(health)}
    </div>
    ${facts({
      Median: percentile(0.5),
      '95th percentile': percentile(0.95),
      Calls: number(calls),
      Failed: number(failures),
      'Under way': number(inFlight),
    })}
    ${
      lastFailure &&
      html`<p class="hint">
        Last failure ${timeSince(lastFailure.at)} ago: ${lastFailure.message}
      </p>`
    }
  </article>`;
}

function stateOf({ calls, lastSuccessAt = 0, lastFailure }: BackendHealth): Html {
  if (calls === 0) return html`<span class="badge">Not called yet</span>`;
  if (lastFailure && lastFailure.at >= lastSuccessAt) {
    return html`<span class="badge bad">Failing</span>`;
  }
  // A kept file is served, and counts as an answer, while the backend itself is down.
  if (lastFailure && Date.now() - lastFailure.at < RECENT_MS) {
    return html`<span class="badge warning">Failed lately</span>`;
  }
  return html`<span class="badge good">Answered ${timeSince(lastSuccessAt)} ago</span>`;
}
