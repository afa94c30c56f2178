// The least that Node.js can do: answer each path with the bytes of the file of that name.
const { readdirSync, readFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { join } = require('node:path');

const [port, folder] = process.argv.slice(2);
const bodies = new Map(
  readdirSync(folder).map((name) => [decodeURIComponent(name), readFileSync(join(folder, name))]),
);

createServer((request, response) => {
  const body = bodies.get(request.url);
  if (!body) return response.writeHead(404).end();
  response.writeHead(200, {
    'Content-Type': 'application/xml; charset=utf-8',
    'Content-Encoding': 'gzip',
    'Content-Length': body.length,
    'Cache-Control': 'max-age=3600',
  });
  response.end(body);
}).listen(Number(port), '127.0.0.1');
