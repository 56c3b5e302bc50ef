// How values are shown. A table's column names one of these.
import { html } from "./dom.js";

/** The currencies that do not have two decimals, as the server knows them. */
export const decimals = {};

const TONES = {
  good: ["accepted", "auto_accepted", "sent"],
  open: ["offered", "pending", "free"],
  warn: ["disputed", "held", "ambiguous_receiver"],
  bad: ["failed"],
};

export const text = (value) => value ?? "";
export const code = (value) => html("code", value ?? "");
export const count = (value) => value.toLocaleString("en");
export const percent = (share) => `${(100 * share).toFixed(share === 0 || share === 1 ? 0 : 1)}%`;
export const time = (iso) => (iso ? iso.slice(0, 19).replace("T", " ") : "");
export const words = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

export function seconds(value) {
  const whole = Math.round(Math.abs(value));
  const sign = value < 0 && whole > 0 ? "−" : "";
  return `${sign}${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function money(minor, { currency }) {
  const digits = decimals[currency] ?? 2;
  const amount = (minor / 10 ** digits).toLocaleString("en", { minimumFractionDigits: digits });
  return `${amount.replace("-", "−")} ${currency}`;
}

/** With a prefix such as k or M before the unit. */
export function scaled(value, unit) {
  const power = Math.max(0, Math.min(4, Math.floor(Math.log10(value) / 3)));
  return `${Number((value / 1000 ** power).toPrecision(3))} ${" kMGT"[power].trim()}${unit}`;
}

export function link(url) {
  if (!/^https?:\/\/\S+$/i.test(url) || !URL.canParse(url)) return url;
  return html("a", { href: url, target: "_blank", rel: "noreferrer" }, new URL(url).host);
}

export function badge(state) {
  const tone = Object.keys(TONES).find((name) => TONES[name].includes(state)) ?? "plain";
  return html(`span.badge.${tone}`, words(state));
}

export function track({ id, title, artist }) {
  return html("span.track", html("b", title || id), artist && html("small", artist));
}
