/** `import()`, which code from a V8 cache cannot call. In the bundle, src/cli/launch.ts supplies it instead. */
export const importModule = (url: string): Promise<unknown> => import(url);
