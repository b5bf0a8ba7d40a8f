import { createDashboard } from "unibee-kit";
import { gatewayLoop } from "./loop.ts";

export const NAMES_A_FUNCTION = /reportPayment|reportRefund|payOut|\bcall collect|\w\(\)/i;

const unescaped = (markup) => markup.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** What a reader sees of some markup. */
export const textOf = (markup) =>
  unescaped(markup.replace(/<style>.*<\/style>/s, "").replace(/<[^>]*>/g, " "))
    .replace(/\s+/g, " ")
    .trim();

function viewOf({ status, body }) {
  const main = body.slice(body.indexOf("<main>"));
  const forms = [...main.matchAll(/<form method="post".*?<\/form>/gs)].map(([form]) => ({
    label: /<button[^>]*>(.*?)</.exec(form)[1],
    fields: Object.fromEntries(
      [...form.matchAll(/type="hidden" name="(.*?)" value="(.*?)"/g)].map(([, name, value]) => [
        name,
        unescaped(value),
      ]),
    ),
  }));
  const [, tone, notice] = /^<main><div class="banner (\w+)"[^>]*>(.*?)<\/div>/s.exec(main) ?? [];
  return {
    status,
    text: textOf(main),
    banner: tone && { tone, text: textOf(notice) },
    buttons: forms.map(({ label }) => label),
    /** The hidden fields that the first button with this label would send. */
    form: (label) => forms.find((form) => form.label.startsWith(label)).fields,
  };
}

/** Uses an app's dashboard as an operator does: by the forms that its pages really have. */
export function operatorOf({ client, webhooks }) {
  const dashboard = createDashboard({ client, webhooks, olderThanMs: 0 });
  const send = (method, url, fields) =>
    dashboard.handle({ method, url, headers: {}, form: async () => new URLSearchParams(fields) });
  return {
    dashboard,
    open: async (query = "") => viewOf(await send("GET", `/${query}`)),
    search: async (id) => viewOf(await send("GET", `/?q=${encodeURIComponent(id)}`)),
    submit: async (fields) => viewOf(await send("POST", "/", fields)),
    async monitor() {
      const { status, body } = await send("GET", "/?format=json");
      return { status, ...JSON.parse(body) };
    },
  };
}

/** An app with a gateway, and its operator. */
export async function operatedGateway(options) {
  const loop = await gatewayLoop(options);
  return {
    ...loop,
    ...operatorOf(loop),
    /** A renewal whose event is lost. */
    strand(scenario) {
      loop.unibee.faults.dropEvent({ type: "payment.created" });
      return loop.unibee.renewal(scenario);
    },
  };
}
