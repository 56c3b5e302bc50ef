// The login, the menu, and the page that the address names.
import { get, LOGGED_OUT, post } from "./api.js";
import { SETTLED } from "./charge.js";
import { action, html, problem } from "./dom.js";
import { count, decimals } from "./format.js";
import { listing } from "./table.js";

let pages = [];
let leaving = new AbortController();

const brand = () => html("div.brand", html("img", { src: "logo.svg", alt: "" }), "Soundtoll");

function showLogin() {
  if (document.querySelector(".login")) return;
  leaving.abort();
  pages = [];
  const password = html("input", { type: "password", name: "password", autocomplete: "current-password", required: "" });
  const form = html("form.card.login", brand(), html("label", "Password", password), html("button.main", "Log in"));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    form.querySelector(".problem")?.remove();
    await post("/api/login", { password: password.value }).then(start, (error) => form.append(problem(error)));
  });
  document.body.replaceChildren(form);
  password.focus();
}

async function start() {
  const layout = await get("/api/console");
  pages = layout.pages;
  Object.assign(decimals, layout.decimals);
  const links = pages.map((page) => html("a", { href: `#${page.name}` }, page.title));
  const logOut = action("button", "Log out", () => post("/api/logout").then(showLogin));
  const foot = html("div.foot", html("a", { href: "api/openapi.json" }, "API description"), logOut, html("small", "Times are in UTC"));
  document.body.replaceChildren(html("aside", brand(), html("nav", links), foot), html("main"));
  showPage();
}

async function showPage() {
  if (!pages.length) return;
  const page = pages.find(({ name }) => `#${name}` === location.hash.split("?")[0]) ?? pages[0];
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  document.title = `${page.title} · Soundtoll`;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${page.name}` ? "page" : null;
  }
  const main = html("main", html("header", html("h1", page.title), html("p", page.about)));
  document.querySelector("main").replaceWith(main);
  scrollTo(0, 0);
  countDisputes();
  try {
    if (page.tables.length) main.append(...page.tables.map((table) => listing(table)));
    else await (await import(`./${page.name}.js`)).default(main, signal);
  } catch (error) {
    main.append(problem(error));
  }
}

async function countDisputes() {
  const { items } = await get("/api/totals").catch(() => ({ items: [] }));
  const open = items.reduce((sum, total) => sum + (total.state === "disputed" ? total.charges : 0), 0);
  const link = document.querySelector('nav a[href="#disputes"]');
  link?.querySelector(".badge")?.remove();
  if (open) link?.append(html("span.badge.warn", count(open)));
}

addEventListener("hashchange", showPage);
addEventListener(LOGGED_OUT, showLogin);
addEventListener(SETTLED, countDisputes);
start().catch((error) => error.status === 401 || document.body.replaceChildren(problem(error)));
