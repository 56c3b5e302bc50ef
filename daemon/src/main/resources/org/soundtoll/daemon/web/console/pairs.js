// The tracks that share audio, and which of them is charged.
import { get, post } from "./api.js";
import { action, html } from "./dom.js";
import { code, seconds, time } from "./format.js";
import { listing } from "./table.js";

const SHOWN_PASSAGES = 3;

export default async function show(main) {
  const track = (side) => (pair) => {
    const id = pair[side];
    const starts = pair.passages.map((passage) => seconds(passage[`${side}_start_seconds`]));
    const more = starts.length > SHOWN_PASSAGES ? ", …" : "";
    return html(
      "span.track",
      html("a", { href: `#similar?${new URLSearchParams({ id })}` }, code(id)),
      html("small", `from ${starts.slice(0, SHOWN_PASSAGES).join(", ")}${more}`),
    );
  };
  const choice = (side) => (pair) =>
    pair.preferred === pair[side]
      ? html("span.badge.good", "Charged")
      : action("button", "Charge this", () => post("/api/preferences", { id: pair[side] }).then(pairs.reload));
  const pairs = listing({
    path: "/api/pairs",
    empty: "There is no such pair.",
    inputs: [{ name: "state", label: "Pairs", choices: ["open", "settled", "all"] }],
    columns: [
      { heading: "Track", cell: track("a") },
      { heading: "", cell: choice("a") },
      { heading: "Other track", cell: track("b") },
      { heading: "", cell: choice("b") },
      { heading: "Shared", field: "shared_seconds", format: "seconds" },
      { heading: "Bits that differ", field: "bit_error_rate", format: "percent" },
    ],
  });
  const { audited_at: audited } = await get("/api/audit");
  const state = audited ? `Audited at ${time(audited)}. After adding tracks, run ` : "Not audited yet. Run ";
  pairs.querySelector("form").append(html("small", state, code("soundtoll catalog audit"), "."));
  main.append(pairs);
}
