import type { SourceFile } from '../contract/contract.js';
import type { RunEvent } from '../results/results.js';

export interface ReporterContext {
  readonly write: (text: string) => void;
  readonly hasColor: boolean;
  /** Set on a terminal, where progress can be redrawn: its width. */
  readonly columns?: number;
  /** The contract's files, for showing the lines behind a violation. */
  readonly files: readonly SourceFile[];
  /** Takes the run's secrets out of text that does not come from an event, such as those lines. */
  readonly mask: (text: string) => string;
  readonly showsSecrets?: boolean;
  readonly variables: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
}

/** A reporter only formats: the events are already masked and cut. */
export type Reporter = (context: ReporterContext) => (event: RunEvent) => void;
