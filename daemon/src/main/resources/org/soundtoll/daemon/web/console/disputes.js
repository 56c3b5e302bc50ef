// The disputes that wait for a ruling.
import { chargeCard } from "./charge.js";
import { html } from "./dom.js";
import { paged } from "./table.js";

export default function show(main) {
  const list = paged("/api/charges", "No dispute is waiting.", async (charges) =>
    html("div.stack", await Promise.all(charges.map((charge) => chargeCard(charge.id)))),
  );
  main.append(list.element);
  list.load({ state: "disputed", limit: 10 });
}
