import type { ConfigShapes, Feature } from "@tracenote/connector";

export const policyShapes: ConfigShapes = {};
export const policyFeature: Feature = { name: "policy" };
