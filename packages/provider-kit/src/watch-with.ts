import { createPatcher } from "./create-patcher.js";
import type { Provider, WatchOptions } from "./provider.js";
import { UnsupportedClientError } from "./unsupported-client-error.js";

/**
 * Patches `client`, and no other, with the first of `providers` that knows it. Watching again only changes the options.
 * @throws {@link UnsupportedClientError} if none does.
 */
export function watchWith<Client extends object>(
  providers: readonly Provider[],
  client: Client,
  options: WatchOptions = {},
): Client {
  const isObject = typeof client === "object" && client !== null;
  const provider = isObject ? providers.find((candidate) => candidate.recognizes(client)) : undefined;
  if (!provider) {
    const names = providers.map(({ name }) => name).join(", ");
    throw new UnsupportedClientError(
      `watch() does not support ${describe(client)}. Give it a client of one of these SDKs: ${names}; or, for another, its provider in the "providers" option.`,
    );
  }
  provider.watch(client, createPatcher({ ...options }));
  return client;
}

function describe(value: unknown): string {
  if (typeof value === "function") return `the class ${value.name} itself`;
  if (typeof value !== "object" || value === null) return value === null ? "null" : `a value of type ${typeof value}`;
  return `an instance of ${value.constructor?.name ?? "no class"}`;
}
