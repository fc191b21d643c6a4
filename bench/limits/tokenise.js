// The limit of loading: reads the files listed in a file, and tokenises the YAML and JSON among them.
import fs from 'node:fs';
import { parseEvents } from 'js-yaml';

for (const file of JSON.parse(fs.readFileSync(process.argv[2], 'utf8'))) {
  const text = fs.readFileSync(file, 'utf8');
  if (/\.(raml|ya?ml)$/.test(file)) parseEvents(text, {});
  else if (file.endsWith('.json')) JSON.parse(text);
}
