// Preloaded into the CLI. At its STOP_AT-th use of a journal it dies, or meets a full disk, half way through a write.
const fs = require("node:fs");

let left = Number(process.env.STOP_AT);
for (const name of ["appendFileSync", "openSync", "utimesSync"]) {
  const real = fs[name];
  fs[name] = (path, data, ...rest) => {
    const isWrite = name === "appendFileSync";
    const counts = String(path).includes("journals") && (isWrite || process.env.STOP_BY === "kill");
    if (!counts || --left !== 0) return real(path, data, ...rest);
    if (isWrite && fs.existsSync(path)) real(path, data.slice(0, data.length / 2));
    if (process.env.STOP_BY === "kill") process.kill(process.pid, "SIGKILL");
    throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC", syscall: "write" });
  };
}
