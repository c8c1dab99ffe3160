/** A resource of the SDK, such as `client.chat.completions`. */
export interface Resource {
  _client?: { baseURL?: string; deploymentName?: string };
}

interface Host {
  provider: "openai" | "xai";
  /** The vendor's own servers, which are known to accept `stream_options`. */
  isFirstParty: boolean;
}

/** Whole words of the host's name only, so `maxai.example` is not xAI, and neither is a path that says `grok`. */
const XAI = /(?:^|\.)x\.ai$|(?:^|[.-])(?:xai|grok)(?:[.-]|$)/;
const FIRST_PARTY = /(?:^|\.)api\.(?:openai\.com|x\.ai)$/;

const known = new Map<string, Host>();

/** Who serves a client's requests. */
export function hostOf(resource: Resource | undefined): Host {
  const baseUrl = resource?._client?.baseURL ?? "";
  let host = known.get(baseUrl);
  if (!host) {
    const name = URL.canParse(baseUrl) ? new URL(baseUrl).hostname : "";
    host = { provider: XAI.test(name) ? "xai" : "openai", isFirstParty: FIRST_PARTY.test(name) };
    if (known.size >= 100) known.clear();
    known.set(baseUrl, host);
  }
  return host;
}
