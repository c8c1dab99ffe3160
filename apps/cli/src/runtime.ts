import { attributionFeature, syncNotes, syncNotesIfDue } from "@tracenote/attribution";
import type { Feature, Runtime } from "@tracenote/connector";
import { mcpFeature } from "@tracenote/mcp/register";
import { createOverlapFeature, type OverlapOptions, stuckOn } from "@tracenote/overlap";
import { policyFeature } from "@tracenote/policy";
import { stateHome } from "@tracenote/state";
import { check } from "./check.js";
import { repoConfig } from "./repo-config.js";

declare const CHECKER_VERSION: string;

/** What else happens with each sync that a person asks for. */
export const teamOptions: OverlapOptions = {
  async afterSync(team, result) {
    const problem = await syncNotes(team, result);
    if (problem) console.error(problem);
  },
};

export const features: readonly Feature[] = [
  repoConfig,
  createOverlapFeature({ afterSync: syncNotesIfDue }),
  attributionFeature,
  policyFeature(stuckOn),
  mcpFeature,
];

export function runtime(): Runtime {
  return {
    name: "tracenote",
    home: stateHome(),
    env: process.env,
    checker: { version: CHECKER_VERSION, check },
    features,
  };
}
