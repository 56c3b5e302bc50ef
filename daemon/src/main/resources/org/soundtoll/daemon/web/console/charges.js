// The list of charges, or with ?id= one of them.
import { chargeCard } from "./charge.js";
import { html } from "./dom.js";
import { badge, track } from "./format.js";
import { listing } from "./table.js";

const STATES = ["", "offered", "accepted", "declined", "disputed", "expired", "cancelled", "free"];

export default async function show(main) {
  const id = new URLSearchParams(location.hash.split("?")[1]).get("id");
  if (id) {
    main.append(await chargeCard(id));
    return;
  }
  main.append(
    listing({
      path: "/api/charges",
      empty: "No charge was found.",
      inputs: [
        { name: "receiver", label: "Subscriber or address" },
        { name: "track", label: "Track id" },
        { name: "state", label: "State", choices: STATES },
        { name: "from", label: "From", type: "date" },
        { name: "to", label: "To", type: "date" },
      ],
      columns: [
        { heading: "Charge", cell: ({ id }) => html("a", { href: `#charges?id=${id}` }, `No. ${id}`), format: "time" },
        { heading: "Day", field: "day", format: "time" },
        { heading: "Track", cell: (charge) => track(charge.track) },
        { heading: "Receiver", field: "receiver" },
        { heading: "State", cell: (charge) => badge(charge.state) },
        { heading: "Amount", field: "amount_minor", format: "money" },
      ],
    }),
  );
}
