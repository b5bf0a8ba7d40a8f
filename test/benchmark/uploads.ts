import { connect } from "node:net";
import { startChild } from "./children.ts";
import { sized } from "./size.ts";

const UPLOADS = sized(100, 4);
const GIGABYTE = 2 ** 30;
const BLOCK = Buffer.alloc(0x10000, "x");
const CHUNK = Buffer.concat([Buffer.from("10000\r\n"), BLOCK, Buffer.from("\r\n")]);

/** Sends a gigabyte for as long as the server takes it, and gives the status of the answer. */
function upload(port, declared) {
  return new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1");
    let [sent, status] = [0, "none"];
    function pump() {
      for (let room = true; room && sent < GIGABYTE; sent += BLOCK.length)
        room = socket.write(declared ? BLOCK : CHUNK);
    }
    socket.write(
      `POST /hook HTTP/1.1\r\nhost: 127.0.0.1\r\n${declared ? `content-length: ${GIGABYTE}` : "transfer-encoding: chunked"}\r\n\r\n`,
    );
    socket.once("data", (answer) => {
      status = answer.toString().split(" ")[1];
    });
    socket
      .on("drain", pump)
      .on("error", () => {})
      .on("close", () => resolve(status))
      .setTimeout(60_000, () => socket.destroy());
    pump();
  });
}

export async function uploads() {
  for (const declared of [true, false]) {
    const server = await startChild(
      "server.ts",
      { name: "kit, Express, memory", watchMemory: true },
      ["--max-old-space-size=256"],
    );
    const before = await server.ask();
    const statuses = await Promise.all(
      Array.from({ length: UPLOADS }, () => upload(server.first, declared)),
    );
    const after = await server.ask();
    await server.stop();
    const refused = statuses.filter((status) => status === "413").length;
    const [from, to] = [before, after].map(({ peakRss }) => Math.round(peakRss / 2 ** 20));
    console.log(
      `${refused} of ${UPLOADS} ${declared ? "declared" : "chunked"} 1 GB uploads got 413 under a 256 MB heap; peak resident memory went from ${from} to ${to} MB.`,
    );
    if (refused < UPLOADS) process.exitCode = 1;
  }
}
