import { type Config, loadConfig } from "../config/load-config.js";
import type { Place } from "../hook/locate.js";
import type { Runtime } from "../program/feature.js";
import { findRepo } from "../repo/find-repo.js";
import { gitIdentity, type Identity } from "../repo/identity.js";

/** What is known today of a folder that a session ran in. */
export interface Folder {
  place: Place;
  config: Config;
  identity(): Identity;
}

/** Many sessions share a folder, and asking git who works there takes longer than importing one of them. */
export function folderReader({ home, env, checker }: Runtime): (cwd: string) => Folder {
  const folders = new Map<string, Folder>();
  return (cwd) => {
    const known = folders.get(cwd);
    if (known) return known;
    const repo = findRepo(cwd);
    const root = repo?.root ?? cwd;
    let identity: Identity | undefined;
    const folder = {
      place: { repo, root, cwd },
      config: loadConfig(home, root || undefined, env, checker),
      identity: () => (identity ??= gitIdentity(root)),
    };
    folders.set(cwd, folder);
    return folder;
  };
}
