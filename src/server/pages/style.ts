// These stand in a module so that compiling is all it takes to build the package.

/** Prettier formats what has this tag. */
const css = String.raw;

export const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">
  <rect width="32" height="32" rx="8" fill="#1f6feb"/>
  <path d="M9 24v-9a7 7 0 0 1 14 0v9M16 17v7" fill="none" stroke="#fff" stroke-width="3" stroke-linecap="round"/>
</svg>`;

const BASE = css`
  :root {
    color-scheme: light dark;
    --page: #f6f7f9;
    --panel: #fff;
    --sunken: #eceff3;
    --line: #dbe0e7;
    --text: #1a202b;
    --muted: #586273;
    --accent: #1660d0;
    --on-accent: #fff;
    --tint: #e3edfc;
    --good: #14713d;
    --bad: #b3261e;
    --warning: #fdf1d3;
  }
  @media (prefers-color-scheme: dark) {
    :root {
      --page: #11151c;
      --panel: #1a2029;
      --sunken: #232b37;
      --line: #2f3947;
      --text: #e7ebf1;
      --muted: #9ca8b9;
      --accent: #77b0ff;
      --on-accent: #0b1524;
      --tint: #1c2e49;
      --good: #67d391;
      --bad: #ff9188;
      --warning: #3a2f12;
    }
  }
  * {
    box-sizing: border-box;
    min-width: 0;
    margin: 0;
  }
  body {
    display: grid;
    grid-template-rows: auto 1fr auto;
    min-height: 100vh;
    background: var(--page);
    color: var(--text);
    font:
      15px/1.5 system-ui,
      sans-serif;
    overflow-wrap: anywhere;
  }
  body > * {
    padding: 1.75rem max(1rem, 50% - 35rem);
  }
  main > section + section,
  main > .lead + section {
    margin-top: 2rem;
  }
  footer {
    color: var(--muted);
    font-size: 0.8rem;
  }
  h1 {
    font-size: clamp(1.5rem, 4vw, 2.1rem);
    line-height: 1.2;
    letter-spacing: -0.02em;
  }
  h2 {
    margin-bottom: 0.75rem;
    font-size: 1.15rem;
  }
  h3 {
    font-size: 1rem;
  }
  ul {
    padding: 0;
    list-style: none;
  }
  a {
    color: var(--accent);
    text-decoration: none;
  }
  a:hover,
  p a {
    text-decoration: underline;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  code,
  pre {
    font-family: ui-monospace, monospace;
    font-size: 0.82rem;
  }
  pre {
    padding: 0.75rem 1rem;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--panel);
    white-space: pre-wrap;
  }
  input,
  select,
  button,
  .button {
    padding: 0.4rem 0.8rem;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--panel);
    color: inherit;
    font: inherit;
  }
  button,
  .primary {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
  }
  button,
  summary {
    cursor: pointer;
  }
`;

const PARTS = css`
  .top,
  .top nav,
  .brand,
  .bar,
  .search,
  .pager {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem 1rem;
  }
  .top {
    justify-content: space-between;
    padding-block: 0.7rem;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .brand {
    gap: 0.6rem;
    color: inherit;
    font-weight: 600;
  }
  .bar {
    margin-bottom: 1rem;
  }
  .bar > :first-child {
    margin: 0 auto 0 0;
  }
  .search {
    gap: 0.5rem;
  }
  .lead {
    margin-top: 0.5rem;
    color: var(--muted);
    font-size: 1.05rem;
  }
  .label {
    margin-bottom: 0.5rem;
    color: var(--muted);
    font-size: 0.85rem;
    font-weight: 600;
  }
  .hint,
  small {
    margin-top: 0.4rem;
    color: var(--muted);
    font-size: 0.82rem;
    font-weight: normal;
  }
  .copy {
    user-select: all;
  }
  .panel {
    padding: 1rem 1.25rem;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--panel);
  }
  .panel > * + :is(.chips, .facts) {
    margin-top: 0.75rem;
  }
  .notice {
    margin-block: 1rem;
    padding: 0.75rem 1rem;
    border-radius: 10px;
    background: var(--warning);
  }
  .empty {
    padding: 3rem 1rem;
    border: 1px dashed var(--line);
    border-radius: 12px;
    color: var(--muted);
    text-align: center;
  }
  .chips {
    display: flex;
    flex-wrap: wrap;
    gap: 0.35rem;
  }
  .chips li,
  .badge {
    padding: 0.1rem 0.65rem;
    border-radius: 1rem;
    background: var(--sunken);
    font-size: 0.8rem;
  }
  .badge.warning {
    background: var(--warning);
  }
  .good {
    color: var(--good);
  }
  .bad {
    color: var(--bad);
    font-weight: 600;
  }
  .facts div {
    display: grid;
    grid-template-columns: 6rem 1fr;
    align-items: baseline;
    padding-block: 0.15rem;
    font-size: 0.9rem;
  }
  dt {
    color: var(--muted);
  }
  .trail {
    margin-bottom: 0.4rem;
    font-size: 0.9rem;
  }
  .trail a + a::before {
    content: '›';
    display: inline-block;
    margin-inline: 0.5rem;
    color: var(--muted);
  }
  .shelf {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(14rem, 45%), 1fr));
    gap: 1rem;
  }
  .card {
    display: block;
    height: 100%;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--panel);
    color: inherit;
  }
  .card:hover {
    border-color: var(--accent);
    text-decoration: none;
  }
  .card img,
  .blank {
    display: grid;
    place-items: center;
    width: 100%;
    aspect-ratio: 16 / 10;
    object-fit: cover;
    background: var(--sunken);
    font-size: 0.85rem;
  }
  .card h3,
  .card p {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    overflow: hidden;
    margin: 0.65rem 0.85rem 0;
    font-size: 0.95rem;
  }
  .card p,
  .card .blank {
    color: var(--muted);
  }
  .card p {
    margin-block: 0.1rem 0.75rem;
    font-size: 0.82rem;
  }
`;

const PAGES = css`
  .intro,
  .providers,
  .browse,
  .item,
  .item aside,
  .files {
    display: grid;
    align-content: start;
    gap: 1rem 2.5rem;
  }
  .intro .lead {
    margin-bottom: 1.25rem;
  }
  .address {
    border-color: transparent;
    background: var(--tint);
    font-size: 0.95rem;
  }
  .categories ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0.15rem;
    max-height: 11rem;
    overflow-y: auto;
  }
  .categories :is(li, li ul) {
    display: contents;
  }
  .categories a {
    padding: 0.3rem 0.7rem;
    border-radius: 8px;
    color: inherit;
    outline-offset: -2px;
  }
  .categories [aria-current='page'] {
    background: var(--tint);
    color: var(--accent);
    font-weight: 600;
  }
  .pager,
  details,
  .item,
  .item .gallery ~ h2 {
    margin-top: 1.5rem;
  }
  .pager {
    justify-content: center;
  }
  summary {
    margin-bottom: 0.5rem;
    color: var(--accent);
  }
  .gallery {
    display: grid;
    grid-template-columns: repeat(2, 1fr);
    gap: 0.75rem;
  }
  .gallery > * {
    width: 100%;
    max-height: 30rem;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--sunken);
    object-fit: contain;
  }
  .gallery > img:first-child {
    grid-column: 1 / -1;
  }
  .item .gallery:empty + h2 {
    margin-top: 0;
  }
  .prose {
    white-space: pre-wrap;
  }
  .files .button {
    display: block;
    text-align: center;
  }
  .figures .facts {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 2.5rem;
  }
  .figures .facts div {
    display: block;
  }
  .figures dd {
    font-size: 1.3rem;
    font-weight: 600;
  }
  .chart {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.3rem 0.6rem;
    margin-top: 1.5rem;
    color: var(--muted);
    font-size: 0.75rem;
  }
  .chart svg {
    width: 100%;
    height: 9rem;
    overflow: visible;
  }
  .chart path {
    stroke: var(--line);
    vector-effect: non-scaling-stroke;
  }
  .hit {
    fill: var(--accent);
  }
  .missed {
    fill: var(--line);
  }
  .scale,
  figcaption {
    display: flex;
    justify-content: space-between;
  }
  .scale {
    flex-direction: column;
    margin-block: -0.55rem;
    text-align: right;
  }
  figcaption {
    grid-column: 2;
  }
  .failure {
    padding-block: 12vh;
    text-align: center;
  }
  .failure .lead {
    margin-bottom: 2rem;
  }
  @media (max-width: 36rem) {
    .search {
      flex: 100%;
    }
    .search input {
      flex: 1 1 4rem;
    }
    .search select {
      max-width: 7.5rem;
    }
    .address {
      font-size: 0.82rem;
    }
  }
  @media (min-width: 52rem) {
    .intro {
      grid-auto-flow: column;
      grid-auto-columns: 1fr;
    }
    .browse {
      grid-template-columns: 13rem 1fr;
    }
    .item {
      grid-template-columns: 1fr 20rem;
    }
    .categories :is(ul, li, li ul, a) {
      display: block;
      max-height: none;
    }
    .categories li ul {
      margin-left: 0.9rem;
    }
  }
`;

export const STYLE = BASE + PARTS + PAGES;
