// The limit of a run: sends the workload's requests, 8 at a time, and checks nothing.
import http from 'node:http';

const [url, operations] = process.argv.slice(2);
const agent = new http.Agent({ keepAlive: true });
let next = 0;

async function sendInTurn() {
  while (next < Number(operations)) {
    const response = await new Promise((resolve, reject) =>
      http.get(`${url}/r${next++}`, { agent }, resolve).on('error', reject),
    );
    JSON.parse(Buffer.concat(await response.toArray()));
  }
}

await Promise.all(Array.from({ length: 8 }, sendInTurn));
agent.destroy();
