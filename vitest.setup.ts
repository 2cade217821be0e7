import fc from "fast-check";
import { afterAll, vi } from "vitest";

// A property that fails does so on every run. Set SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// nx forces colour. Beside a user's NO_COLOR, Node would warn of that in every child process.
delete process.env.FORCE_COLOR;

// Test files may share a process, so one must not leave its fakes to the next.
afterAll(() => void vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals());
