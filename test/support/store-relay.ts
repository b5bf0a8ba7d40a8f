import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** Passes connections on to a test's own server, and can cut one between a command and its answer. */
export async function startRelay({ host, port }) {
  let cut = null;
  const server = createServer((client) => {
    const upstream = connect(port, host);
    let meanwhile = null;
    client.on("data", (command) => {
      if (cut && command.includes(cut.text)) {
        meanwhile = cut.meanwhile;
        cut = null;
      }
      upstream.write(command);
    });
    upstream.on("data", async (answer) => {
      if (!meanwhile) return client.write(answer);
      await meanwhile();
      client.destroy();
    });
    client.on("error", () => {}).on("close", () => upstream.destroy());
    upstream.on("error", () => {}).on("close", () => client.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());

  return {
    connection: { host: "127.0.0.1", port: server.address().port },
    /** The next command with `text` is carried out, then `meanwhile`, and then the connection ends. */
    loseAnswerTo(text, meanwhile = () => {}) {
      cut = { text, meanwhile };
    },
  };
}
