// The limit of a mock: one fixed answer from node:http.
import http from 'node:http';

const [port, answer] = process.argv.slice(2);
const body = Buffer.from(answer);
const headers = { 'Content-Type': 'application/json', 'Content-Length': body.length };
http.createServer((_, res) => res.writeHead(200, headers).end(body)).listen(Number(port), '127.0.0.1');
