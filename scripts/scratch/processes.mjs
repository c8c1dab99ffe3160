import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export const canListProcesses = existsSync("/proc/self/environ");

/**
 * The ids of the live processes that were started for a scratch person, known by their state folder. With a `/` at its
 * end, `state` stands for every folder below. Linux only.
 */
export function processesOf({ state }, commandLine = /./s) {
  return (canListProcesses ? readdirSync("/proc") : []).map(Number).filter((pid) => {
    try {
      const read = (name) => `\0${readFileSync(`/proc/${pid}/${name}`, "utf8")}`;
      return (
        pid &&
        read("environ").includes(`\0TRACENOTE_HOME=${state}${state.endsWith("/") ? "" : "\0"}`) &&
        commandLine.test(read("cmdline"))
      );
    } catch {
      return false;
    }
  });
}

export const workersOf = (person) => processesOf(person, /worker\0$/);

/** Kills all of a person's processes, and resolves once they are gone. */
export async function killProcessesOf(person) {
  for (let pids = processesOf(person); pids.length > 0; pids = processesOf(person)) {
    for (const pid of pids) {
      try {
        process.kill(pid, "SIGKILL");
      } catch {
        // It has just ended.
      }
    }
    await sleep(10);
  }
}
