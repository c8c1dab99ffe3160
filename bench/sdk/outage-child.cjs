// node --expose-gc outage-child.cjs <endpoint> <calls>: prints the memory in use after each tenth of the calls.
const { promptFor } = require("./model.cjs");
const { startService } = require("./start-service.cjs");

const [endpoint, calls] = process.argv.slice(2);
const { work } = startService("tracenote", endpoint);

(async () => {
  const samples = [];
  for (let i = 1; i <= calls; i++) {
    await work[i % 100 ? "call" : "turn"](promptFor(i));
    if (i % (calls / 10)) continue;
    for (let pass = 0; pass < 2; pass++) await new Promise((resolve) => setTimeout(resolve, 50)).then(() => gc());
    const { heapUsed, external, rss } = process.memoryUsage();
    samples.push({ calls: i, live: heapUsed + external, rss });
  }
  console.log(JSON.stringify(samples));
  process.exit();
})();
