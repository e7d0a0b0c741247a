// What happens around every request that htmx makes: the page's token, the loading bar, and refusals.

/** @typedef {{elt: Element, xhr: XMLHttpRequest, headers: Record<string, string>, isError: boolean, requestConfig: {elt: Element, verb: string}}} Exchange */
/** @typedef {{message: string, field?: string}} Problem */

const token = document.querySelector('meta[name="page-token"]')?.getAttribute("content") ?? "";
const trouble = /** @type {HTMLElement} */ (document.getElementById("trouble"));
let underWay = 0;

/**
 * @param {string} name
 * @param {(exchange: Exchange, event: Event) => void} listener
 */
function on(name, listener) {
  document.addEventListener(`htmx:${name}`, (event) => listener(/** @type {CustomEvent} */ (event).detail, event));
}

/** @param {number} change */
function count(change) {
  underWay += change;
  document.body.toggleAttribute("data-busy", underWay > 0);
}

/**
 * Shows a problem in the form that caused it, or else in the corner.
 * @param {Element} source
 * @param {Problem} problem
 */
function show(source, problem) {
  const form = source.closest("form");
  const place = form?.querySelector(".problem") ?? trouble;
  place.textContent = problem.message;
  // An input is named after the whole field, its start or, in a list's entry, what follows the entry.
  const path = problem.field?.replace(/\[\d+\]/g, "").split(".") ?? [];
  const names = [path.join("."), path.slice(0, 2).join("."), ...path];
  const field = names.map((name) => form?.elements.namedItem(name)).find(Boolean);
  if (field instanceof HTMLElement) {
    field.closest("details")?.setAttribute("open", "");
    field.setAttribute("aria-invalid", "true");
    field.focus();
  }
}

/** @param {Element} source */
function clear(source) {
  const form = source.closest("form");
  form?.querySelector(".problem")?.replaceChildren();
  form?.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  trouble.replaceChildren();
}

/**
 * @param {XMLHttpRequest} xhr
 * @returns {Problem}
 */
function problemOf(xhr) {
  const unexpected = { message: `The server answered with status ${xhr.status}. Try again in a moment.` };
  try {
    return JSON.parse(xhr.responseText).error ?? unexpected;
  } catch {
    return unexpected;
  }
}

on("configRequest", ({ headers }) => {
  headers["Keyward-Page-Token"] = token;
});

on("beforeRequest", ({ elt, xhr }, event) => {
  if (!elt.hasAttribute("data-poll")) {
    clear(elt);
    count(1);
    xhr.addEventListener("loadend", () => count(-1));
  } else if (document.hidden || !document.querySelector("#live:checked")) {
    event.preventDefault();
  }
});

on("beforeSwap", (exchange) => {
  const { xhr, requestConfig } = exchange;
  if (xhr.status === 401 && requestConfig.verb === "get") {
    // The session has ended, and the page itself says what to do.
    location.reload();
  } else if (xhr.status >= 400) {
    show(requestConfig.elt, problemOf(xhr));
  } else if (requestConfig.elt.hasAttribute("data-poll")) {
    trouble.replaceChildren();
  }
  exchange.isError = false;
});

for (const failure of ["sendError", "timeout"]) {
  on(failure, ({ elt }) => show(elt, { message: "The server did not answer. Check your connection, and try again." }));
}

// After a write, the content is loaded again, so that nothing on the page is out of date.
document.addEventListener("changed", () => {
  htmx.ajax("get", location.pathname + location.search, { target: "#main", select: "#main", swap: "outerHTML" });
});

export {};
