export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes a terminal's Ctrl-C on, so one key press can arrive twice. */
export const SAME_SIGNAL_MS = 300;
