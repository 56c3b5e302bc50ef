// Recent matches, each with its evidence.
import { card, html } from "./dom.js";
import { chart, figures } from "./evidence.js";
import { badge, time, track } from "./format.js";
import { paged } from "./table.js";

function matchCard(match) {
  const where = `${time(match.captured_at)} · ${match.app_proto.toUpperCase()} · ${match.tier} tier`;
  const charges = `#charges?${new URLSearchParams({ track: match.track.id })}`;
  return card(
    null,
    html("div.title", track(match.track), html("small", where), html("a", { href: charges }, badge(match.outcome))),
    html("div.split", chart(match.evidence), figures(match)),
  );
}

export default function show(main) {
  const list = paged("/api/matches", "No track has been recognised yet.", (matches) =>
    html("div.stack", matches.map(matchCard)),
  );
  main.append(list.element);
  list.load({ limit: 20 });
}
