import { once } from "node:events";
import { createServer } from "node:http";

/** Serves on loopback until `close` is called. */
export async function serve(handler) {
  const server = createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${port}`, port, close };
}

export async function freePort() {
  const { port, close } = await serve();
  await close();
  return port;
}
