import { createPatcher } from "./create-patcher.js";
import { findSdk, importSdk, requireSdk } from "./load-sdk.js";
import type { Provider, WatchOptions } from "./provider.js";

/** Records the calls of every client of one SDK, by patching its classes. It needs no loader flag. */
export class Instrumentor {
  #active: { undos: (() => void)[]; patched: Set<object> } | undefined;

  constructor(
    private readonly provider: Provider,
    private readonly options: WatchOptions = {},
  ) {}

  /**
   * Loads the SDK and patches it: its CommonJS build at once, and its ESM build by the time that the promise resolves.
   * Twice is harmless. It rejects if the SDK is not installed.
   * @param modules The SDK's exports, for a program whose bundle holds a copy of its own. Only these are then patched.
   */
  async instrument(...modules: object[]): Promise<this> {
    this.#active ??= { undos: [], patched: new Set() };
    const active = this.#active;
    const patcher = createPatcher({ ...this.options }, active.undos);
    const packages = Object.entries(this.provider.packages);
    const patch = (exports: object, patchers: typeof packages) => {
      if (active !== this.#active || active.patched.has(exports)) return;
      active.patched.add(exports);
      for (const [, patchPackage] of patchers) patchPackage(exports, patcher);
    };

    for (const exports of modules) patch(exports, packages);
    await Promise.all(
      (modules.length > 0 ? [] : packages).map(async (known) => {
        const entries = findSdk(known[0]);
        for (const entry of entries) patch(requireSdk(entry), [known]);
        for (const exports of await importSdk(known[0], entries)) patch(exports, [known]);
      }),
    );
    if (active === this.#active && active.undos.length === 0) {
      const names = packages.map(([name]) => `"${name}"`).join(" or ");
      throw new Error(
        `There is no ${this.provider.name} SDK to instrument. Install ${names}, or pass its exports to instrument().`,
      );
    }
    return this;
  }

  /** Puts the original methods back. Clients that were given to `watch()` stay watched. */
  uninstrument(): void {
    for (const undo of this.#active?.undos.reverse() ?? []) undo();
    this.#active = undefined;
  }
}
