import { type DiskQueue, openQueue } from "@tracenote/transport";
import { type ChannelRef, variableFor } from "./channels.js";

export const ALERT_QUEUE_KIND = "alerts";

/** A channel of the config is known by its name alone, so that what waits is delivered once its address is corrected. */
export function alertQueue(home: string, { name, variant }: ChannelRef): DiskQueue {
  const endpoint = variant ? variableFor(name) : `the channel "${name}"`;
  return openQueue(home, `${name} ${variant ?? ""}`, { kind: ALERT_QUEUE_KIND, endpoint });
}
