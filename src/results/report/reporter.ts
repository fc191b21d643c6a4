import type { SourceFile } from '../../contract/model/contract.js';
import type { RunEvent } from '../results.js';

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
  /** Every case is told in full. */
  readonly isVerbose?: boolean;
  /** The words of a command that runs against the same target in the same way, with its secrets masked. */
  readonly command?: string;
  readonly variables: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
}

/** A reporter only formats: the events are already masked and cut. */
export type Reporter<Event = RunEvent> = (context: ReporterContext) => (event: Event) => void;

/** By name. Each format loads only when it is asked for. */
export type Formats<Event = RunEvent> = Readonly<Record<string, () => Promise<Reporter<Event>>>>;
