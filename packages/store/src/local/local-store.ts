import type { TraceSource } from "@tracenote/schema";
import { logFault } from "@tracenote/state";
import type { TraceReader, TraceRemover } from "../core/store.js";
import type { Connection } from "../sqlite/connection.js";
import { isDamage } from "../sqlite/is-damage.js";
import { sqliteTraces } from "../sqlite/sqlite-traces.js";
import { indexPath, openIndexFile } from "./index-file.js";
import { indexSource, SourceError } from "./index-source.js";

/** An index of this machine's records. A deleted trace comes back on a rebuild unless its source has gone too. */
export interface LocalStore extends TraceReader, TraceRemover {
  /** Indexes what has changed in the sources, and counts the traces written. Many processes may do so at once. */
  catchUp(): Promise<number>;
}

/** Opens `<home>/index.db`. Whenever it turns out to be missing or damaged, it is rebuilt from the sources. */
export async function openLocalStore(home: string, sources: readonly TraceSource[]): Promise<LocalStore> {
  const path = indexPath(home);
  let file = await openIndexFile(path);
  let queue: Promise<unknown> = Promise.resolve();

  /** One piece of work at a time, so that none is under way on a file that another is replacing. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = queue.then(work);
    queue = result.catch(() => {});
    return result;
  }

  async function indexAll(db: Connection): Promise<number> {
    let written = 0;
    let failure: SourceError | undefined;
    for (const source of sources) {
      try {
        written += await indexSource(db, source);
      } catch (error) {
        if (!(error instanceof SourceError)) throw error;
        failure ??= error;
      }
    }
    if (failure) throw failure;
    return written;
  }

  async function rebuild(): Promise<void> {
    const old = file;
    file = await openIndexFile(path, old);
    old.db.close();
    await indexAll(file.db);
  }

  const use = <T>(work: (db: Connection) => T | Promise<T>): Promise<T> =>
    inTurn(async () => {
      try {
        if (!file.isCurrent()) await rebuild();
        return await work(file.db);
      } catch (error) {
        if (error instanceof SourceError || !isDamage(error)) throw error;
        logFault(home, "index", `${path} was damaged and is being rebuilt: ${error}`);
        await rebuild();
        return work(file.db);
      }
    });

  return { ...sqliteTraces(use), catchUp: () => use(indexAll), close: () => inTurn(async () => file.db.close()) };
}
