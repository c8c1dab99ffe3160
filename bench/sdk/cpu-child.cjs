// node cpu-child.cjs <tracer> <endpoint> [kind…]: prints the whole process's CPU per operation, for each kind of work.
const { promptFor, replyText } = require("./model.cjs");
const { startService } = require("./start-service.cjs");

const OPERATIONS = { call: 3000, stream: 300, fn: 6000, turn: 2000 };
const FLUSH_EVERY = 500;
const [name, endpoint, ...kinds] = process.argv.slice(2);
const { work, flush } = startService(name, endpoint);

async function run(kind, count, from) {
  for (let i = 1; i <= count; i++) {
    if ((await work[kind](promptFor(from + i))) !== replyText) throw new Error(`${name} changed the reply.`);
    if (i % FLUSH_EVERY === 0 || i === count) await flush();
  }
}

/** The sink counts what has come since it was last asked. */
const received = async () => (await fetch(`${endpoint}/received`)).json();

(async () => {
  const results = {};
  for (const kind of kinds) {
    const count = OPERATIONS[kind];
    await run(kind, count, 0);
    await received();
    const before = process.cpuUsage();
    await run(kind, count, count);
    const { user, system } = process.cpuUsage(before);
    results[kind] = { us: (user + system) / count, delivered: Math.min(1, (await received()) / count) };
  }
  console.log(JSON.stringify(results));
  process.exit();
})();
