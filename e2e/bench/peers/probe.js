// Loaded into every server under test. On SIGUSR2 it collects garbage and reports what the process uses.

process.on('SIGUSR2', async () => {
  const { user, system } = process.cpuUsage();
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  const after = process.cpuUsage();
  const usage = { ...process.memoryUsage(), cpuBefore: user + system, cpuAfter: after.user + after.system };
  console.log(`probe ${JSON.stringify(usage)}`);
});
