import type { WatchOptions } from "./provider.js";

export type Method = (this: unknown, ...args: unknown[]) => unknown;
/** Runs in place of a method. `original` is what the method would be without this patch. */
export type Around = (original: Method, receiver: unknown, args: unknown[], options: WatchOptions) => unknown;

interface Patch {
  options: WatchOptions;
  isActive: boolean;
  /** What the object itself held before, as opposed to its prototype. */
  own: PropertyDescriptor | undefined;
}

// Registered, so that the ESM and the CommonJS copy of this package know each other's patches.
const PATCH = Symbol.for("tracenote.patch.v1");
const patchOf = (method: unknown) => (method as { [PATCH]?: Patch } | undefined)?.[PATCH];

/** The object that holds the method at `path`, and the method's name. */
export function findMethod(root: object, path: string): { holder: Record<string, Method>; name: string } | undefined {
  const names = path.split(".");
  const name = names.pop() ?? "";
  const holder = names.reduce((parent, step) => parent?.[step as never], root as object | undefined) as
    | Record<string, Method>
    | undefined;
  return typeof holder?.[name] === "function" ? { holder, name } : undefined;
}

/** If the object's own method is a patch already, lays `options` over that one's and gives `true`. */
export function updatePatch(holder: Record<string, Method>, name: string, options: WatchOptions): boolean {
  const patch = Object.hasOwn(holder, name) ? patchOf(holder[name]) : undefined;
  if (!patch?.isActive) return false;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  patch.options = { ...patch.options, ...Object.fromEntries(given) };
  return true;
}

/** Replaces a method, and gives the way to undo that. */
export function patchMethod(
  holder: Record<string, Method>,
  name: string,
  options: WatchOptions,
  around: Around,
): () => void {
  const patch: Patch = { options, isActive: true, own: Object.getOwnPropertyDescriptor(holder, name) };
  const first = holder[name] as Method;

  function patched(this: unknown, ...args: unknown[]): unknown {
    // An inherited method is looked up each time: it may be patched or restored later.
    const original: Method = patch.own ? first : Object.getPrototypeOf(holder)[name];
    return patch.isActive ? around(original, this, args, patch.options) : original.apply(this, args);
  }
  Object.defineProperties(patched, {
    name: { value: first.name },
    length: { value: first.length },
    [PATCH]: { value: patch },
  });
  Object.defineProperty(holder, name, {
    value: patched,
    configurable: true,
    writable: true,
    enumerable: patch.own?.enumerable,
  });

  return () => {
    patch.isActive = false;
    // A patch that someone has wrapped since cannot be taken out. It passes calls through until theirs is gone.
    for (
      let top = patchOf(holder[name]);
      top && !top.isActive && Object.hasOwn(holder, name);
      top = patchOf(holder[name])
    ) {
      if (top.own) Object.defineProperty(holder, name, top.own);
      else delete holder[name];
    }
  };
}
