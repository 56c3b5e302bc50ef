// Elements are only ever built from nodes and text, never from markup, so a title stays a title.

function fill(element, classes, content) {
  element.classList.add(...classes);
  for (const part of content.flat(Infinity)) {
    if (part instanceof Node || typeof part === "string" || typeof part === "number") {
      element.append(part);
    } else if (part) {
      for (const [name, value] of Object.entries(part)) {
        if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
        else if (name === "style") Object.assign(element.style, value);
        else if (value !== false && value != null) element.setAttribute(name, value);
      }
    }
  }
  return element;
}

/** html("a.button", {href}, "text", child): an element with classes, attributes and content. */
export function html(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), classes, content);
}

export function svg(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, content);
}

export function card(title, ...content) {
  return html("section.card", title && html("h2", title), content);
}

/** Pairs of a name and a value. Those without a value are left out. */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value);
  return html("dl", given.map(([name, value]) => [html("dt", name), html("dd", value)]));
}

export function problem(error) {
  const text = error.message;
  return html("p.problem", { role: "alert" }, text[0].toUpperCase() + text.slice(1));
}

/** A button that is off while its action runs, and shows a failure beside itself. */
export function action(selector, label, run) {
  const button = html(selector, { type: "button" }, label);
  button.addEventListener("click", async () => {
    button.disabled = true;
    button.parentNode.querySelector(".problem")?.remove();
    await run().catch((error) => button.parentNode.append(problem(error)));
    button.disabled = false;
  });
  return button;
}
