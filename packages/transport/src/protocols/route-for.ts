import type { Route } from "../delivery/route.js";
import type { Destination, Protocol } from "../destination/destination.js";
import { infiniumRoute } from "./infinium-route.js";
import { otlpRoute } from "./otlp/otlp-route.js";
import { tracenoteRoute } from "./tracenote-route.js";

const ROUTES: Record<Protocol, (destination: Destination) => Route> = {
  tracenote: tracenoteRoute,
  otlp: otlpRoute,
  infinium: infiniumRoute,
};

export function routeFor(destination: Destination): Route {
  return ROUTES[destination.protocol](destination);
}
