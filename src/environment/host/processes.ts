import os from 'node:os';

export interface ProcessName {
  readonly host: string;
  readonly pid: number;
}

export const thisProcess = (): ProcessName => ({ host: os.hostname(), pid: process.pid });

/** For a process of this machine. Signal 0 only asks, and is refused for another user's. */
export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
