import type { Formats } from './reporter.js';

export const REPORTERS: Formats = {
  pretty: async () => (await import('./pretty.js')).prettyReporter,
  tap: async () => (await import('./tap.js')).tapReporter,
  junit: async () => (await import('./junit.js')).junitReporter,
  json: async () => (await import('./json.js')).jsonReporter,
  html: async () => (await import('./html/page.js')).htmlReporter,
  github: async () => (await import('./github.js')).githubReporter,
};
