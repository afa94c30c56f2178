export function median(values: number[]) {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

export function rounded(value: number, decimals = 2) {
  return Number(value.toFixed(decimals));
}

/** Runs each in turn, round after round, so that a busy moment does not fall on one alone. */
export async function inTurns<Name extends string, Result extends Record<string, number>>(
  rounds: number,
  contenders: Partial<Record<Name, () => Promise<Result>>>,
) {
  const entries = Object.entries(contenders) as [Name, () => Promise<Result>][];
  const results = new Map(entries.map(([name]) => [name, [] as Result[]]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of entries) results.get(name)?.push(await measure());
  }
  const medians = Array.from(results, ([name, all]) => [name, mediansOf(all)]);
  return Object.fromEntries(medians) as Record<Name, Result>;
}

function mediansOf(results: Record<string, number>[]) {
  const figures = Object.keys(results[0]);
  return Object.fromEntries(figures.map((name) => [name, median(results.map((it) => it[name]))]));
}
