// What a program's bin file loads for `hook`: it runs the hook's bundle beside it, from the code cache if it can.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { stateHome } from "@tracenote/state";
import { codeCachePath, readCodeCache, saveCodeCache } from "./code-cache.js";
import { hookRequire } from "./hook-require.js";

declare const HOOK_HASH: string;

type Main = (program: string, loadCheck: () => unknown) => string | undefined;

export function startHook(program: string): void {
  const filename = join(__dirname, "hook.cjs");
  const cachePath = findCache();
  const cache = cachePath ? readCodeCache(cachePath) : undefined;
  const source = `(function(require,module,exports,__filename,__dirname){${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData: cache?.code });
  const bundle = { exports: {} as { main: Main } };
  script.runInThisContext()(hookRequire(require), bundle, bundle.exports, filename, __dirname);
  const kind = bundle.exports.main(program, () => require(join(__dirname, "check.cjs")).check);

  const covers = cache && !script.cachedDataRejected ? cache.covers : [];
  if (cachePath && kind && !covers.includes(kind))
    saveCodeCache(cachePath, { covers: [...covers, kind], code: script.createCachedData() });
  // The agent would otherwise wait while Node frees its heap.
  process.on("beforeExit", () => process.exit());
}

function findCache(): string | undefined {
  try {
    return codeCachePath(stateHome(), HOOK_HASH, process.argv.slice(3).join());
  } catch {
    // There is no state folder, which the hook will log.
    return undefined;
  }
}
