// Loaded through NODE_OPTIONS: notes the CPU time and peak memory of a Node process as it exits.
const { appendFileSync, readFileSync } = require("node:fs");

process.on("exit", () => {
  // Not `maxRSS`, which starts at the size of the process that this one was forked from.
  const peakKb = Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
  // The user and system time of the children that it waited for, such as git, in ticks of 10 ms.
  const ticks = readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ").slice(13, 15);
  const { user, system } = process.cpuUsage();
  const cpuMs = (user + system) / 1000 + 10 * (Number(ticks[0]) + Number(ticks[1]));
  const usage = { command: process.argv[2], cpuMs, peakMb: peakKb / 1024 };
  appendFileSync(process.env.USAGE_REPORT, `${JSON.stringify(usage)}\n`);
});
