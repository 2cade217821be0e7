import fc from "fast-check";

// A property that fails does so on every run. Set SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
