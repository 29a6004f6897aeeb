// Builds and updates elements. Users' names reach the page only as text.

const present = (children) => children.filter((child) => child != null && child !== false);

export function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...present(children));
  return element;
}

export const note = (...words) => el("p", { className: "note" }, ...words);

export const button = (text, onclick, className = "") => el("button", { type: "button", onclick, className }, text);

/** A name cannot turn the text around it, even if it is written from right to left. */
export const named = (name) => el("bdi", {}, name);

export const section = (id, title, ...body) => el("section", { id }, el("h2", {}, title), ...body);

export const address = (key) => "#/learners/" + encodeURIComponent(key);

export const link = (key, text = key) => el("a", { href: address(key) }, text);

/** Sizes go through the style object, as the content security policy forbids a style attribute. */
export function sized(className, share) {
  const element = el("span", { className });
  element.style.width = `${(Math.min(100, Math.max(0, 100 * share)) || 0).toFixed(1)}%`;
  return element;
}

export const tiles = (facts) => present(facts).map(([name, value]) => el("div", {}, el("strong", {}, value), el("span", {}, name)));

function copyAttributes(from, to) {
  to.getAttributeNames().filter((name) => !from.hasAttribute(name)).forEach((name) => to.removeAttribute(name));
  for (const { name, value } of from.attributes) {
    if (name === "style") to.style.cssText = from.style.cssText;
    else if (to.getAttribute(name) !== value) to.setAttribute(name, value);
  }
}

function update(parent, children) {
  children.forEach((child, i) => {
    const next = typeof child === "string" ? new Text(child) : child;
    const old = parent.childNodes[i];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old instanceof Text) old.data === next.data || (old.data = next.data);
    else {
      copyAttributes(next, old);
      update(old, [...next.childNodes]);
    }
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

/**
 * Changes only what differs, so that a refresh keeps the reader's focus, scrolling and clicks.
 * Elements are reused, so the children must have no listeners. A focused link is followed to its new row.
 */
export function show(parent, ...children) {
  const href = parent.contains(document.activeElement) && document.activeElement.getAttribute("href");
  update(parent, present(children));
  if (href && document.activeElement.getAttribute("href") !== href) {
    [...parent.querySelectorAll("a")].find((each) => each.getAttribute("href") === href)?.focus({ preventScroll: true });
  }
}
