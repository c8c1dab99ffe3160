// `npm run bench [-- name…]`: runs each bench/<name>.bench.mjs in turn. One that misses a target exits non-zero.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const known = readdirSync(folder).flatMap((file) => /^(.*)\.bench\.mjs$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}"; use ${known.join(", ")}.`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`,
);
const missed = names.filter((name) => {
  console.log(`\n## ${name}\n`);
  return spawnSync(process.execPath, [join(folder, `${name}.bench.mjs`)], { stdio: "inherit" }).status !== 0;
});
if (missed.length) {
  console.log(`\nMissed a target: ${missed.join(", ")}`);
  process.exit(1);
}
