export const MIB = 1024 * 1024;

export const LIMITS = {
  timeoutMs: 10_000,
  /** How long a stream that stays open is listened to. */
  streamWindowMs: 2000,
  /** How long a body may stay open before it is looked at for a stream that the contract does not declare. */
  streamGlanceMs: 200,
  headerBytes: 256 * 1024,
  responseBytes: 50 * MIB,
  mockRequestBytes: 10 * MIB,
  /** What the stateful mock keeps beyond the examples. */
  storedItems: 10_000,
  storedBytes: 100 * MIB,
  fileBytes: 32 * MIB,
  /** A zip, packed or unpacked. */
  archiveBytes: 256 * MIB,
  archiveFiles: 50_000,
  includeDepth: 64,
  nesting: 512,
  nodes: 10_000_000,
} as const;
