/** A page of the manual: its path from the repository's root, and what a reader finds there. */
export interface Page {
  file: string;
  about: string;
}

/** The manual by job. The sidebar and `llms.txt` are made from this, and a page that is missing fails the build. */
export const CONTENTS: Record<string, Page[]> = {
  "Start here": [
    { file: "README.md", about: "What Muster is, with one example" },
    { file: "docs/choosing.md", about: "From the job to the function" },
    { file: "docs/install.md", about: "Tarballs, git, TypeScript versions" },
  ],
  "Report errors": [
    { file: "packages/result/README.md", about: "Typed errors on neverthrow's Result" },
    { file: "packages/result/docs/aggregate.md", about: "Every failure, each with its path" },
    { file: "packages/result/docs/throwing.md", about: "Clients that throw, transactions, undo" },
    { file: "packages/result/docs/queue-worker.md", about: "BullMQ, PostgreSQL and SIGTERM" },
    { file: "packages/result/docs/http.md", about: "Problem responses in HTTP frameworks" },
    { file: "packages/result/docs/logs.md", about: "Loggers, and masked secrets" },
    { file: "packages/result/docs/wire-format.md", about: "Errors as JSON, and back" },
    { file: "packages/telemetry/README.md", about: "OpenTelemetry and Sentry" },
  ],
  "Register and start plugins": [
    { file: "packages/registry/README.md", about: "Registries, hosts and config" },
    { file: "packages/registry/docs/registries.md", about: "Factories by key, from your files" },
    { file: "packages/registry/docs/service.md", about: "Ordered startup, rollback, shutdown" },
    { file: "packages/registry/docs/plugins.md", about: "Plugins from npm packages" },
    { file: "packages/registry/docs/config.md", about: "Files, variables and secrets" },
  ],
  "Choose and protect calls": [
    { file: "packages/strategy/README.md", about: "Typed strategies" },
    { file: "packages/strategy/docs/choose.md", about: "Choose, fall back, race, balance" },
    { file: "packages/strategy/docs/protect.md", about: "Timeout, retry, breaker, limits" },
    { file: "packages/strategy/docs/compose.md", about: "The same, from a config file" },
    { file: "packages/strategy/docs/decorators.md", about: "Write your own decorator" },
  ],
  Test: [
    { file: "docs/testing.md", about: "What to write in a test" },
    { file: "packages/result/docs/testing.md", about: "Assertions on failures, and ESLint" },
    { file: "packages/registry/docs/testing.md", about: "Stand-ins, vitest and jest" },
  ],
  "Example programs": [
    { file: "apps/courier/README.md", about: "The tutorial: a notification gateway" },
    { file: "apps/intake/README.md", about: "A data checker" },
  ],
  "The project": [
    { file: "docs/comparison.md", about: "Effect, avvio, cockatiel and others" },
    { file: "docs/benchmarks.md", about: "Every figure, with its method" },
    { file: "docs/architecture.md", about: "How the code fits together" },
    { file: "docs/contributing.md", about: "Commands, tests and releases" },
  ],
};
