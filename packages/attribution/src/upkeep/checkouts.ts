// The checkouts that agents have worked in, and whether each has news for the background worker.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { findRepo } from "@tracenote/connector";
import { digest, listDir, readCache, writeAtomic } from "@tracenote/state";

export interface Checkout {
  root: string;
  isDue: boolean;
}

const folderOf = (home: string) => join(home, "attribution");

export function saveCheckout(home: string, checkout: Checkout): void {
  writeAtomic(join(folderOf(home), `${digest(checkout.root)}.json`), JSON.stringify(checkout));
}

/** It forgets those that are gone. */
export function listCheckouts(home: string): Checkout[] {
  return listDir(folderOf(home)).flatMap((name) => {
    if (!name.endsWith(".json")) return [];
    const path = join(folderOf(home), name);
    const checkout = readCache<Checkout>(path);
    if (checkout?.root && findRepo(checkout.root)?.root === checkout.root) return checkout;
    rmSync(path, { force: true });
    return [];
  });
}
