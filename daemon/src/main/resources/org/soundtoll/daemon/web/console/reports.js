// Usage by rights holder, starting at this month.
import { address } from "./api.js";
import { html } from "./dom.js";
import { track } from "./format.js";
import { listing } from "./table.js";

export default function show(main) {
  const download = html("a.button", "Download CSV");
  const counts = ["notices", "offered", "accepted", "declined", "disputed"].map((field) => ({
    heading: field[0].toUpperCase() + field.slice(1),
    field,
    format: "count",
  }));
  const report = listing(
    {
      path: "/api/report",
      empty: "There is no usage in these days.",
      inputs: [
        { name: "rights_holder", label: "Rights holder" },
        { name: "from", label: "From", type: "date", initial: `${new Date().toISOString().slice(0, 8)}01` },
        { name: "to", label: "To", type: "date" },
        { name: "period", label: "By", choices: ["month", "day", "quarter", "year", "all"] },
        { name: "basis", label: "On the day of", choices: ["transfer", "booking"] },
      ],
      columns: [
        { heading: "Period", field: "period", format: "time" },
        { heading: "Rights holder", field: "rights_holder" },
        { heading: "ISRC", field: "isrc", format: "code" },
        { heading: "Track", cell: (usage) => track(usage.track) },
        ...counts,
        { heading: "Amount", field: "amount_minor", format: "money" },
      ],
    },
    (values) => (download.href = address("/api/report.csv", values)),
  );
  report.querySelector("form").append(download);
  main.append(report);
}
