/** Repeats `work` in `atOnce` lanes until it has run `count` times or `seconds` are up. It gets its number and lane. */
export async function repeat({ count = Infinity, seconds, atOnce = 1 }, work) {
  const results = [];
  const deadline = performance.now() + seconds * 1000;
  let started = 0;
  const runLane = async (_, lane) => {
    while (started < count && performance.now() < deadline) results.push(await work(started++, lane));
  };
  await Promise.all(Array.from({ length: atOnce }, runLane));
  return results;
}

export async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

export async function perSecond(bounds, work) {
  let done;
  const ms = await timed(async () => (done = (await repeat(bounds, work)).length));
  return (done / ms) * 1000;
}
