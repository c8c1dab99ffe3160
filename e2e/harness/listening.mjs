import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";

/** Starts a Node program, and waits for it to print its address. */
export async function startListening(args, { node = process.execPath, ...options } = {}) {
  const child = spawn(node, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise((resolve, reject) => {
    child.stderr.on("data", (chunk) => (output += chunk));
    child.stdout.on("data", (chunk) => {
      output += chunk;
      const address = /http:\/\/\S+/.exec(chunk)?.[0];
      if (address) resolve(address);
    });
    child.on("close", () => reject(new Error(`It ended before it listened: ${output}`)));
  });
  return {
    url,
    pid: child.pid,
    /** The most memory that it has held so far. Linux only. */
    peakMb: () => Math.round(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1] / 1024),
    output: () => output,
    /** Gives the exit code. */
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
