import { join } from "node:path";
import type { Config } from "@tracenote/connector/hook";
import { digest, type Env } from "@tracenote/state";
import type { Address } from "../config/alert-schemas.js";

/** Names a channel and its queue, without its address. */
export interface ChannelRef {
  name: string;
  /** For one from the environment: a digest of its address, which may differ from one terminal to the next. */
  variant?: string;
}

export interface Channel extends ChannelRef {
  address: Address;
}

export const variableFor = (name: string) => `TRACENOTE_ALERT_${name.toUpperCase()}`;

/** The channels of one session's environment, noted by its hooks for a worker that may have another. */
export const notedChannelsDir = (home: string) => join(home, "alerts", "sessions");

export function envChannels(env: Env): Channel[] {
  return ["slack", "webhook", "command"].flatMap((name) => {
    const value = env[variableFor(name)]?.trim();
    return value ? { name, variant: digest(value), address: { [name]: value } } : [];
  });
}

/** Only the person's own file can name an address. */
export function configChannels({ user }: Config): Channel[] {
  return Object.entries((user.alert_channels ?? {}) as Record<string, Address>).map(([name, address]) => ({
    name,
    address,
  }));
}
