// Tables, their filters and their paging.
import { get } from "./api.js";
import { action, card, html, problem } from "./dom.js";
import * as formats from "./format.js";

const NUMERIC = ["count", "percent", "seconds", "money"];

/** A column is {heading, field, format}, or {heading, cell, format?} with a function of the item. */
function cell(column, item) {
  if (column.cell) return column.cell(item);
  const value = column.field.split(".").reduce((object, name) => object?.[name], item);
  return value == null ? "" : formats[column.format ?? "text"](value, item);
}

function kind({ format }) {
  return NUMERIC.includes(format) ? ".number" : format === "time" ? ".time" : "";
}

export function table(columns, items) {
  const head = columns.map((column) => html(`th${kind(column)}`, column.heading));
  const rows = items.map((item) =>
    html("tr", columns.map((column) => html(`td${kind(column)}`, cell(column, item)))),
  );
  return html("div.scroll", html("table", html("thead", html("tr", head)), html("tbody", rows)));
}

/** One page of a route at a time. draw(items) makes its content; load(parameters) starts anew. */
export function paged(path, empty, draw) {
  const element = html("div.paged");
  let latest = 0;

  async function show(parameters, cursors) {
    const turn = ++latest;
    element.ariaBusy = "true";
    let content;
    try {
      const { items, next } = await get(path, { ...parameters, after: cursors.at(-1) });
      const go = (label, to) => action("button", label, () => show(parameters, to));
      const pager = html(
        "div.pager",
        cursors.length > 0 && go("Previous", cursors.slice(0, -1)),
        html("span", `Page ${cursors.length + 1}`),
        next && go("Next", [...cursors, next]),
      );
      content = [items.length ? await draw(items) : html("p.empty", empty)];
      if (next || cursors.length) content.push(pager);
    } catch (error) {
      content = [problem(error)];
    }
    // A slow answer must not replace that of a later filter.
    if (turn !== latest) return;
    element.replaceChildren(...content);
    element.ariaBusy = "false";
    if (cursors.length) element.scrollIntoView({ block: "start" });
  }

  return { element, load: (parameters = {}) => show(parameters, []) };
}

/** An input is {name, label, type?, choices?}. Its value is kept in the page's address. */
export function filters(inputs, onChange) {
  const [page, query] = location.hash.split("?");
  const given = new URLSearchParams(query);
  const form = html("form.filters", { onsubmit: (event) => event.preventDefault() });
  for (const { name, label, type = "search", choices, initial = "" } of inputs) {
    const options = choices?.map((value) => html("option", { value }, formats.words(value || "any")));
    const control = options ? html("select", { name }, options) : html("input", { name, type });
    control.value = given.get(name) ?? (initial || control.value);
    form.append(html("label", label, control));
  }
  const values = () => Object.fromEntries([...new FormData(form)].map(([k, v]) => [k, v.trim()]));
  let timer;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!form.isConnected) return;
      history.replaceState(null, "", `${page}?${new URLSearchParams(values())}`);
      onChange(values());
    }, 250);
  });
  onChange(values());
  return form;
}

/** A card with filters and a paged table, from a description such as a section's. */
export function listing({ title, path, empty, inputs, columns }, onChange = () => {}) {
  const list = paged(path, empty, (items) => table(columns, items));
  const form = filters(inputs, (values) => {
    const missing = inputs.find((input) => input.required && !values[input.name]);
    if (missing) list.element.replaceChildren(html("p.empty", `Fill in “${missing.label}”.`));
    else list.load(values);
    onChange(values);
  });
  const element = card(title, inputs.length > 0 && form, list.element);
  return Object.assign(element, { reload: () => form.dispatchEvent(new Event("input")) });
}
