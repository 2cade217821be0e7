// What we use of Sentry's types. Importing them would tie users to where their package manager
// puts `@sentry/core`, which they do not install themselves.

export interface SentryException {
  type?: string;
  value?: string;
  stacktrace?: { frames?: SentryFrame[] };
  mechanism?: {
    type: string;
    handled?: boolean;
    synthetic?: boolean;
    source?: string;
    is_exception_group?: boolean;
    exception_id?: number;
    parent_id?: number;
    data?: Record<string, string | boolean>;
  };
}

export interface SentryFrame {
  function?: string;
  pre_context?: string[];
  context_line?: string;
  post_context?: string[];
}

export interface SentryEvent {
  exception?: { values?: SentryException[] };
  breadcrumbs?: unknown[];
  fingerprint?: string[];
  extra?: Record<string, unknown>;
}

export type StackParser = (stack: string) => SentryFrame[];

type Hook = (event: SentryEvent, hint?: { originalException?: unknown }) => void;

export interface SentryClient {
  getOptions(): { stackParser: StackParser };
  on(hook: "preprocessEvent", callback: Hook): unknown;
  on(hook: "postprocessEvent", callback: (event: SentryEvent) => void): unknown;
}

/** What `sentryIntegration` gives, for the `integrations` option of `Sentry.init`. */
export interface SentryIntegration {
  name: string;
  afterAllSetup(client: SentryClient): void;
}
