// Traffic, results, tiers and totals, refreshed while the page is in view.
import { get } from "./api.js";
import { card, html, problem, svg } from "./dom.js";
import { spark } from "./evidence.js";
import { badge, count, money, percent, scaled, time, track, words } from "./format.js";
import { table } from "./table.js";

const REFRESH_MS = 2000;
const STATES = ["accepted", "offered", "disputed", "declined", "expired", "cancelled"];

export default async function show(main, signal) {
  const content = html("div.overview");
  main.append(content);
  while (!signal.aborted) {
    // Redrawing would take away the focus or a selection.
    const inUse = content.contains(document.activeElement) || !getSelection().isCollapsed;
    if (!content.firstChild || !(document.hidden || inUse)) await refresh(content);
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  }
}

async function refresh(content) {
  try {
    const [traffic, tiers, totals, matches] = await Promise.all([
      get("/api/traffic"),
      get("/api/tiers"),
      get("/api/totals"),
      get("/api/matches", { limit: 6 }),
    ]);
    const rates = ratesOf(traffic.samples);
    content.replaceChildren(
      ...traffic.troubles.map((message) => problem({ message })),
      tiles(traffic, rates),
      html("div.split", trafficCard(traffic, rates), resultsCard(traffic, tiers)),
      html("div.split", matchesCard(matches.items), totalsCard(totals.items)),
    );
  } catch (error) {
    content.replaceChildren(problem(error));
  }
}

function ratesOf(samples) {
  return samples.slice(1).map((sample, i) => {
    const at = Date.parse(sample.at);
    const elapsed = Math.max(1, at - Date.parse(samples[i].at)) / 1000;
    const rate = (name) => Math.max(0, sample[name] - samples[i][name]) / elapsed;
    const bits = 8 * rate("bytes");
    const visible = Math.max(0, bits - 8 * rate("encrypted_bytes"));
    return { at, bits, visible, packets: rate("packets"), drops: rate("kernel_drops") };
  });
}

function tiles(traffic, rates) {
  const tile = (name, value, note, alarm) =>
    html(`div.card.tile${alarm ? ".alarm" : ""}`, html("h2", name), html("b", value), html("small", note));
  const now = rates.at(-1);
  const { packets, bytes, kernel_drops: drops, limit_hits: hits } = traffic;
  return html(
    "div.tiles",
    now
      ? tile("Traffic", scaled(now.bits, "bit/s"), `${count(Math.round(now.packets))} packets a second`)
      : tile("Traffic", scaled(bytes, "B"), `${count(packets)} packets`),
    tile("Visible share", bytes ? percent(1 - traffic.encrypted_bytes / bytes) : "–", "of bytes not encrypted"),
    tile(
      "Dropped",
      drops ? percent(drops / (drops + packets)) : "0%",
      `${count(drops)} packets, ${count(hits)} limit hits`,
      drops + hits > 0,
    ),
    tile("Transfers", count(traffic.transfers), `${count(traffic.open_flows)} flows open`),
    tile("Matches", count(traffic.results.match ?? 0), "since the start"),
  );
}

function legend(entries) {
  return html("div.legend", entries.map(([tone, name]) => html("span", html(`i.${tone}`), name)));
}

function trafficCard(traffic, rates) {
  if (rates.length < 2) {
    const why = traffic.interface
      ? "Taking the first samples…"
      : "Nothing is being captured. Under soundtoll run, the last five minutes are drawn here.";
    return card("Live traffic", html("p.empty", why));
  }
  const peak = Math.max(1000, ...rates.map((rate) => rate.bits));
  const decade = 10 ** Math.floor(Math.log10(peak));
  const top = decade * [1, 2, 4, 6, 8, 10].find((step) => step * decade >= peak);
  const [first, last] = [rates[0].at, rates.at(-1).at];
  const x = (at) => (100 * (at - first)) / (last - first);
  const layer = (tone, name) => {
    const points = rates.map((rate) => `${x(rate.at)},${100 - (100 * rate[name]) / top}`).join(" ");
    return [svg(`polygon.${tone}`, { points: `0,100 ${points} 100,100` }), svg(`polyline.${tone}`, { points })];
  };
  const drawing = svg(
    "svg.traffic",
    { role: "img", "aria-label": `Traffic, peaking at ${scaled(peak, "bit/s")}` },
    [0, 0.5, 1].map((share) => {
      const y = `${100 - 100 * share}%`;
      const label = svg("text.left", { x: -8, y, dy: 4 }, scaled(share * top, "bit/s"));
      return [svg("line.grid", { x2: "100%", y1: y, y2: y }), label];
    }),
    svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" }, layer("plain", "bits"), layer("good", "visible")),
    rates.filter((rate) => rate.drops).map(({ at }) => svg("circle.differs", { cx: `${x(at)}%`, cy: "100%", r: 3 })),
    [0.06, 0.35, 0.65, 0.94].map((share) => {
      const clock = new Date(first + share * (last - first)).toISOString().slice(11, 19);
      return svg("text.middle", { x: `${100 * share}%`, y: "100%", dy: 18 }, clock);
    }),
  );
  const key = legend([["good", "Visible"], ["plain", "Encrypted"], ["bad", "Drops"]]);
  return card([`Live traffic on ${traffic.interface}`, key], html("div.plot.wide", drawing));
}

/** Parts are [tone, name, value, note]. */
function shares(parts) {
  const total = parts.reduce((sum, [, , value]) => sum + value, 0);
  const slices = parts.filter(([, , value]) => value > 0);
  return html(
    "div.shares",
    html("div.bar", slices.map(([tone, , value]) => html(`i.${tone}`, { style: { flexGrow: value / total } }))),
    parts.map(([tone, name, value, note]) =>
      html("div.share", html(`i.${tone}`), name, html("small", note), html("b", count(value))),
    ),
  );
}

function resultsCard({ results, tier_hits: hits }, tiers) {
  const tones = { match: "good", unknown: "plain", too_short: "open", ambiguous: "warn" };
  const found = Object.entries(results)
    .filter(([name, value]) => value || ["match", "unknown"].includes(name))
    .map(([name, value]) => [tones[name] ?? "bad", words(name), value]);
  const tier = (name, bytes, place) => `${scaled(bytes, "B")} ${place}, ${count(hits[name] ?? 0)} matches`;
  return card(
    "Audio heard",
    found.length ? shares(found) : html("p.empty", "None yet."),
    html("h2", "Tracks by tier"),
    shares([
      ["warn", "Hot", tiers.hot_tracks, tier("hot", tiers.hot_bytes, "in memory")],
      ["open", "Cold", tiers.cold_tracks, tier("cold", tiers.file_bytes, "on disk")],
    ]),
  );
}

function matchesCard(matches) {
  const columns = [
    { heading: "Time", cell: (match) => html("time", { title: time(match.captured_at) }, match.captured_at.slice(11, 19)), format: "time" },
    { heading: "Track", cell: (match) => track(match.track) },
    { heading: "Over", cell: (match) => match.app_proto.toUpperCase() },
    { heading: "Evidence", cell: (match) => spark(match.evidence) },
    { heading: "Bit errors", field: "bit_error_rate", format: "percent" },
    { heading: "Outcome", cell: (match) => badge(match.outcome) },
  ];
  return card(
    ["Recent matches", html("a", { href: "#matches" }, "All matches")],
    matches.length ? table(columns, matches) : html("p.empty", "No track has been recognised yet."),
  );
}

/** A line for each currency: they are never added together. */
function totalsCard(totals) {
  const rows = STATES.map((state) => ({ state, parts: totals.filter((total) => total.state === state) }));
  const columns = [
    { heading: "State", cell: ({ state }) => html("a", { href: `#charges?state=${state}` }, badge(state)) },
    { heading: "Charges", format: "count", cell: ({ parts }) => count(parts.reduce((sum, part) => sum + part.charges, 0)) },
    { heading: "Amount", format: "money", cell: ({ parts }) => (parts.length ? parts.map((part) => html("div", money(part.amount_minor, part))) : "–") },
  ];
  return card(["The books", html("a", { href: "#reports" }, "Reports")], table(columns, rows));
}
