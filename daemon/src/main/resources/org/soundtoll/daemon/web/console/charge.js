// One charge: its terms, evidence and entries, and the rulings that it allows.
import { get, post } from "./api.js";
import { action, card, facts, html } from "./dom.js";
import { chart, figures } from "./evidence.js";
import { badge, link, money, time, track, words } from "./format.js";
import { table } from "./table.js";

/** Fired on window after a ruling. */
export const SETTLED = "settled";

const LABELS = { cancel: "Cancel the charge", reinstate: "Reject the dispute" };

export async function chargeCard(id) {
  const charge = await get(`/api/charges/${encodeURIComponent(id)}`);
  const entries = [
    { heading: "Recorded", field: "recorded_at", format: "time" },
    { heading: "State", cell: (entry) => badge(entry.state) },
    { heading: "By", cell: (entry) => words(entry.actor) },
    { heading: "Remark", field: "remark" },
    { heading: "Owed", format: "money", cell: (entry) => money(entry.owed_minor, charge) },
  ];
  const terms = facts([
    ["Receiver", charge.receiver],
    ["Subscriber", charge.subscriber !== charge.receiver && charge.subscriber],
    ["Address", charge.address !== charge.receiver && charge.address],
    ["Transfer", time(charge.captured_at) || charge.day],
    ["Offer ends", charge.state === "offered" && time(charge.expires_at)],
    ["Rights holder", charge.track.rights_holder],
    ["ISRC", charge.track.isrc],
    ["Licence", link(charge.track.license_url)],
  ]);
  const element = card(
    null,
    html("div.title", track(charge.track), html("small", `Charge ${charge.id}`), html("b", money(charge.amount_minor, charge)), badge(charge.state)),
    charge.match && html("div.split", chart(charge.match.evidence), figures(charge.match)),
    html("div.split", table(entries, charge.entries), terms),
  );
  if (charge.rulings.length) element.append(rulings(charge, element));
  return element;
}

function rulings(charge, element) {
  const remark = html("input", { name: "remark", maxlength: 1000 });
  const buttons = charge.rulings.map((ruling) =>
    action(`button.${ruling}`, LABELS[ruling], async () => {
      await post(`/api/charges/${charge.id}/rulings`, { ruling, remark: remark.value });
      element.replaceWith(await chargeCard(charge.id));
      dispatchEvent(new Event(SETTLED));
    }),
  );
  return html("div.filters.rulings", html("label", "Reason, for the receiver", remark), buttons);
}
