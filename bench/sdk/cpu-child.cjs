// node cpu-child.cjs <tracer> <endpoint>: does the work that its parent asks for, and answers with its CPU so far.
const { promptFor, replyText } = require("./model.cjs");
const { startService } = require("./start-service.cjs");

const [name, endpoint] = process.argv.slice(2);
const { work, flush } = startService(name, endpoint);
let done = 0;

process.on("disconnect", () => process.exit());
process.on("message", async ({ kind, count, flushes }) => {
  for (let i = 0; i < count; i++) {
    if ((await work[kind](promptFor(done++))) !== replyText) throw new Error(`${name} changed the reply.`);
  }
  if (flushes) await flush();
  const { user, system } = process.cpuUsage();
  process.send(user + system);
});
