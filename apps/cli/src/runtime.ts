import type { Feature, Runtime } from "@tracenote/connector";
import { createOverlapFeature, type OverlapOptions, stuckOn } from "@tracenote/overlap";
import { policyFeature } from "@tracenote/policy";
import { stateHome } from "@tracenote/state";
import { check } from "./check.js";
import { repoConfig } from "./repo-config.js";

declare const CHECKER_VERSION: string;

/** What else happens with each sync, in the background or on demand. */
export const teamOptions: OverlapOptions = {};

export const features: readonly Feature[] = [repoConfig, createOverlapFeature(teamOptions), policyFeature(stuckOn)];

export function runtime(): Runtime {
  return {
    name: "tracenote",
    home: stateHome(),
    env: process.env,
    checker: { version: CHECKER_VERSION, check },
    features,
  };
}
