// This process is the load generator. It writes prepared bytes to raw sockets, to stay cheap.
import { connect } from "node:net";

const AT_ONCE = 32;

export function toRequest(line, headers, body = Buffer.alloc(0)) {
  const all = { host: "127.0.0.1", ...headers, "content-length": body.length };
  const head = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.concat([Buffer.from(`${line} HTTP/1.1\r\n${head.join("")}\r\n`), body]);
}

function exchange(socket, request, answer) {
  const endings = [`\r\n\r\n${answer}`, `\r\n${answer}\r\n0\r\n\r\n`];
  return new Promise((resolve, reject) => {
    let received = "";
    function read(chunk) {
      received += chunk;
      if (!received.startsWith("HTTP/1.1 200"))
        return reject(new Error(`Wrong answer: ${received}`));
      if (endings.some((ending) => received.endsWith(ending)))
        resolve(socket.off("data", read).off("error", reject));
    }
    socket.on("data", read).on("error", reject).write(request);
  });
}

/**
 * Sends the requests, and gives the server's rate and its CPU time for each. Without `keepAlive`
 * each opens a connection and leaves it open, as UniBee does.
 */
export async function playRound(server, requests, { answer, keepAlive = false }) {
  const [count, sockets] = [requests.length, []];
  function open() {
    sockets.push(connect(server.first, "127.0.0.1").setNoDelay().setEncoding("latin1"));
    return sockets.at(-1);
  }
  async function sendAll(kept) {
    while (requests.length > 0) await exchange(kept ?? open(), requests.pop(), answer);
  }

  const before = await server.ask();
  const startedAt = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, () => sendAll(keepAlive ? open() : undefined)));
  const seconds = (performance.now() - startedAt) / 1000;
  const after = await server.ask();
  for (const socket of sockets) socket.resetAndDestroy();
  await server.ask("closed");
  if (after.events - before.events !== count)
    throw new Error("A handler did not run once for each request");
  return { rate: count / seconds, cpu: (after.cpuMicros - before.cpuMicros) / count };
}
