import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Where a package's CommonJS entry is, as seen from the program, from its working folder and from here. */
export function findSdk(name: string): string[] {
  const places = [() => realpathSync(process.argv[1] ?? ""), () => join(process.cwd(), "index.js"), ownLocation];
  const entries = places.flatMap((place) => {
    try {
      return createRequire(place()).resolve(name);
    } catch {
      return [];
    }
  });
  return [...new Set(entries)];
}

export function requireSdk(entry: string): object {
  return createRequire(entry)(entry);
}

/** A package's ESM build has classes of its own. The supported SDKs all keep it beside the CommonJS one. */
export async function importSdk(name: string, entries: string[]): Promise<object[]> {
  const siblings = entries.map((entry) => entry.replace(/\.c?js$/, ".mjs")).filter((path) => existsSync(path));
  const specifiers = [name, ...siblings.map((path) => pathToFileURL(path).href)];
  const loaded = await Promise.allSettled(
    specifiers.map((specifier) => import(/* webpackIgnore: true */ /* @vite-ignore */ specifier)),
  );
  return loaded.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
}

function ownLocation(): string {
  try {
    return new URL(import.meta.url).href;
  } catch {
    // The CommonJS build has no `import.meta`.
    return __filename;
  }
}
