import { spawnSync } from "node:child_process";

/** Runs a command in a network namespace that has only loopback, with mounts of its own, and gives its exit code. Linux only. */
export function runOffline(command, { cwd, env }) {
  const namespace = process.getuid() === 0 ? "-mn" : "-rmn";
  const { status, error } = spawnSync(
    "unshare",
    [namespace, "sh", "-c", 'ip link set lo up && exec "$@"', "sh", ...command],
    { cwd, stdio: "inherit", env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin`, ...env } },
  );
  if (error) console.error(`Could not run unshare: ${error.message}`);
  return status ?? 1;
}
