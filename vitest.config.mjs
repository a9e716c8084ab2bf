import { defineConfig } from "vitest/config";
import { assembly } from "./build/assembly.mjs";

export default defineConfig({
  plugins: [assembly()],
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 60_000 },
});
