import { defineConfig } from "vitest/config";

export default defineConfig({
  // Workspace packages resolve to their source, so a unit test needs no build.
  ssr: { resolve: { conditions: ["tracenote-source", "node", "import"] } },
  test: {
    include: ["{packages,apps}/*/{src,test}/**/*.test.{ts,mjs}"],
    setupFiles: ["scripts/isolate-tests.mjs"],
    // Many tests start real processes; a busy machine must not fail them.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
