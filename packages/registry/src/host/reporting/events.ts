/** What `onEvent` receives, as it happens. More types may be added. */
export interface HostEvent {
  /**
   * `failed` is also sent for a call of `fail`, and for an `onStop` callback that fails after its
   * plugin has failed or stopped.
   */
  readonly type: "starting" | "started" | "failed" | "skipped" | "stopped";
  readonly plugin: string;
  /** How long it took to start, to fail or to stop. */
  readonly ms?: number;
  /** On `failed`, and on `stopped` if an `onStop` callback failed. */
  readonly error?: Error;
}
