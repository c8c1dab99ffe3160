// Loaded through NODE_OPTIONS: spoils the process's nth change to the state folder, halfway through if it is a write.
// FAULT is `kill <n>` or `ENOSPC <n>`. The file FAULT_STRUCK is created if there was an nth change.
const fs = require("node:fs");

const [how, nth] = process.env.FAULT.split(" ");
const { writeFileSync } = fs;
let count = 0;
let isInside = false;

for (const name of ["appendFileSync", "writeFileSync", "renameSync", "rmSync"]) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (isInside || !String(path).startsWith(process.env.TRACENOTE_HOME)) return real(path, ...rest);
    isInside = true;
    try {
      if (++count !== Number(nth)) return real(path, ...rest);
      writeFileSync(process.env.FAULT_STRUCK, "");
      const [data, options] = rest;
      // A few bytes are written whole or not at all.
      if (name.endsWith("FileSync") && fs.existsSync(require("node:path").dirname(path)))
        real(path, data.slice(0, data.length < 16 ? 0 : data.length >> 1), options);
      if (how === "kill") process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), { code: "ENOSPC" });
    } finally {
      isInside = false;
    }
  };
}
require("node:module").syncBuiltinESMExports();
