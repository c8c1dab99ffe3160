// People who each have a clone of one bare remote.
import { join } from "node:path";
import { makePerson, scratchDir } from "./person.mjs";

/** Commits all of a person's files, and pushes them to a new bare remote, whose path it gives. */
export function publish(person, remote = join(scratchDir(), "shop.git")) {
  person.git("init", "-q", "--bare", remote);
  person.git("remote", "add", "origin", remote);
  person.git("add", ".");
  person.git("commit", "-q", "--allow-empty", "-m", "Set up");
  person.git("push", "-q", "-u", "origin", "main");
  return remote;
}

/** The first runs `init --share` and pushes; the others only clone. `options` are those of `makePerson`. */
export function makeTeam(names, { files = {}, make = makePerson, ...options } = {}) {
  const first = make({ name: names[0], ...options });
  for (const [path, content] of Object.entries(files)) first.write(path, content);
  first.tracenote("init", "--share");
  const remote = publish(first);
  return Object.assign([first, ...names.slice(1).map((name) => make({ name, clone: remote, ...options }))], { remote });
}
