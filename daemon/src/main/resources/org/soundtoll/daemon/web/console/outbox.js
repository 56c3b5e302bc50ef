// What is waiting to be sent, and why.
import { get, post } from "./api.js";
import { action, html, problem } from "./dom.js";
import { badge, count, words } from "./format.js";
import { listing } from "./table.js";

export default async function show(main) {
  const tiles = html("div.tiles");
  const errors = html("div.stack");
  const messages = listing({
    path: "/api/outbox",
    empty: "There is no message. They are made once mail.host or webhook.url is configured.",
    inputs: [{ name: "state", label: "State", choices: ["", "pending", "failed", "held", "sent"] }],
    columns: [
      { heading: "Made", field: "created_at", format: "time" },
      { heading: "Channel", cell: (message) => words(message.channel) },
      { heading: "Charge", cell: ({ charge }) => html("a", { href: `#charges?id=${charge}` }, `No. ${charge}`), format: "time" },
      { heading: "Subscriber", field: "subscriber" },
      { heading: "State", cell: (message) => badge(message.state) },
      { heading: "Attempts", field: "attempts", format: "count" },
      { heading: "Due, or last tried", field: "due_at", format: "time" },
      { heading: "Last error", field: "last_error" },
    ],
  });

  async function countBacklog() {
    const { items } = await get("/api/outbox/backlog");
    const tile = (state) => {
      const parts = items.filter((item) => item.state === state);
      const total = parts.reduce((sum, part) => sum + part.messages, 0);
      const note = parts.map((part) => `${part.channel} ${count(part.messages)}`).join(", ");
      const selector = state === "failed" && total ? "div.card.tile.alarm" : "div.card.tile";
      return html(selector, html("h2", words(state)), html("b", count(total)), html("small", note || "none"));
    };
    const stuck = items.filter((item) => item.last_error);
    errors.replaceChildren(
      ...stuck.map((item) => problem({ message: `${item.state} ${item.channel}: ${item.last_error}` })),
    );
    tiles.replaceChildren(...["pending", "failed", "held"].map(tile));
  }

  const button = (label, path, question) =>
    action("button", label, async () => {
      if (question && !confirm(question)) return;
      await post(path);
      messages.reload();
      await countBacklog();
    });
  messages.querySelector("form").append(
    button("Retry now", "/api/outbox/retry"),
    button("Release held", "/api/outbox/release", "Send every notice that a replay held back?"),
  );
  await countBacklog();
  main.append(errors, tiles, messages);
}
