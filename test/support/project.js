import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const repository = path.join(import.meta.dirname, '../..');

const folders = [];
process.on('exit', () => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** Lets a test indent a file's text: the first line's margin is taken off every line. */
export function dedent(text) {
  const margin = /^\n( *)/.exec(text)?.[1].length;
  return margin === undefined
    ? text
    : `${text
        .slice(1)
        .replace(new RegExp(`^ {0,${margin}}`, 'gm'), '')
        .trimEnd()}\n`;
}

/** A RAML 1.0 contract whose own text starts on line 4. */
export const raml10 = (body) => `#%RAML 1.0\ntitle: Test\nmediaType: application/json\n${dedent(body)}`;
/** A RAML 0.8 contract whose own text starts on line 3. */
export const raml08 = (body) => `#%RAML 0.8\ntitle: Test\n${dedent(body)}`;

/** Writes files into a temporary folder. Text is dedented, bytes stay as they are, and anything else becomes JSON. */
export function createProject(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'raml-runner-test-')));
  folders.push(root);
  const project = {
    root,
    path: (name) => path.join(root, name),
    read: (name) => fs.readFileSync(project.path(name), 'utf8'),
    readJson: (name) => JSON.parse(project.read(name)),
    has: (name) => fs.existsSync(project.path(name)),
    write(name, content) {
      fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
      const data =
        typeof content === 'string'
          ? dedent(content)
          : Buffer.isBuffer(content)
            ? content
            : JSON.stringify(content, undefined, 2);
      fs.writeFileSync(project.path(name), data);
    },
  };
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  return project;
}
