// The `require` that the hook's bundle gets. A hook runs each function once, in the interpreter, so what is free in a
// warm process is not here.
import type path from "node:path";

type Load = (name: string) => unknown;

/** Each of the bundle's files asks for `node:fs` anew, and Node's own `require` is slow to answer. */
export function hookRequire(load: Load): Load {
  const paths = load("node:path") as typeof path;
  const loaded = new Map<string, unknown>([
    ["node:path", paths.sep === "/" ? Object.create(paths, { join: { value: quickJoin(paths.join) } }) : paths],
    // Imported to load slow modules late, it is one itself.
    ["node:module", new Proxy({}, { get: (_, key) => Reflect.get(load("node:module") as object, key) })],
  ]);
  return (name) => loaded.get(name) ?? loaded.set(name, load(name)).get(name);
}

/** Node's `join` goes through a path one character at a time, though nearly all have nothing to normalize. */
function quickJoin(join: typeof path.join): typeof path.join {
  return (...parts) => {
    const plain = parts.every((part) => part && typeof part === "string") ? `${parts.join("/")}/` : "";
    const isNormal =
      parts[0]?.[0] === "/" &&
      plain !== "" &&
      !plain.includes("//") &&
      !plain.includes("/./") &&
      !plain.includes("/../");
    return isNormal ? plain.slice(0, -1) : join(...parts);
  };
}
