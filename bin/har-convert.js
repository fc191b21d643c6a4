#!/usr/bin/env node
import { main } from '../dist/bundle/main.js';

await main(['har', ...process.argv.slice(2)]);
