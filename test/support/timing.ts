/** Gives a function that moves `Date.now` of this process ahead, until the test ends. */
export function movableClock() {
  const realNow = Date.now;
  afterEach(() => void (Date.now = realNow));
  return (ms: number) => {
    const earlier = Date.now;
    Date.now = () => earlier() + ms;
  };
}

/** A promise that is settled from outside. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export function atOnce<T>(count: number, work: (index: number) => Promise<T>) {
  return Promise.all(Array.from({ length: count }, (_, index) => work(index)));
}
