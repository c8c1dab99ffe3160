import type { Feature, Runtime } from "@tracenote/connector";
import { policyFeature } from "@tracenote/policy";
import { stateHome } from "@tracenote/state";
import { check } from "./check.js";
import { repoConfig } from "./repo-config.js";

declare const CHECKER_VERSION: string;

export const features: readonly Feature[] = [repoConfig, policyFeature()];

export function runtime(): Runtime {
  return {
    name: "tracenote",
    home: stateHome(),
    env: process.env,
    checker: { version: CHECKER_VERSION, check },
    features,
  };
}
