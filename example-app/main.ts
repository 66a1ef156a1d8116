import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createApp } from './app';
import { openDatabase, type Database } from './database/open';

const port = Number(process.env.PORT || 3000);
if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT is "${process.env.PORT ?? ''}". Give a number from 0 to 65535.`);
  process.exit(1);
}

function serve(db: Database) {
  const server = createServer(createApp(db));

  server.on('error', (error) => {
    console.error(`Cannot listen on port ${port}: ${error.message}. Set PORT to another.`);
    process.exitCode = 1;
  });

  server.listen(port, '127.0.0.1', () => {
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    console.log(`The shop is at ${address}/ (open it in a browser), or try:`);
    console.log(`  curl -i -H 'Accept: application/vnd.siren+json' ${address}/orders/1`);
  });

  function stop() {
    if (!server.listening) return;
    server.close(() => db.$client.close());
    // A client that is still downloading gets a moment to finish.
    setTimeout(() => server.closeAllConnections(), 2000).unref();
  }

  process.on('SIGTERM', stop).on('SIGINT', stop);
}

void openDatabase().then(serve);
