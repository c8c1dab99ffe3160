import type { Query } from "../data/api.js";
export function TeamPage(_: { query: Query }) {
  return null;
}
