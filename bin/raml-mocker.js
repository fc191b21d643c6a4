#!/usr/bin/env node
import { launch } from '../dist/cli/launch.js';

await launch(['mock', ...process.argv.slice(2)]);
