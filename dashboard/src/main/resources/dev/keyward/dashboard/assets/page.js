// What every page does by itself: dialogs, presets, copying, and opening a portal link.

import "./keys.js";
import "./requests.js";
import "./times.js";

const outcome = /** @type {HTMLElement} */ (document.getElementById("outcome"));
const home = document.querySelector('meta[name="home"]')?.getAttribute("content") ?? "/";

/** The id of the button that led to the open dialog. The content is loaded again meanwhile, so the element may go. */
let openerId = "";

/**
 * Ticks the scopes of a preset, and no others.
 * @param {HTMLFormElement} form
 * @param {string[]} scopes
 */
function applyPreset(form, scopes) {
  const unticked = new Set(scopes);
  for (const box of form.querySelectorAll("input")) {
    if (box.name.startsWith("scope.")) {
      box.checked = unticked.delete(box.name.slice("scope.".length));
    }
  }
  const typed = form.querySelector("[data-typed-scopes]");
  if (typed instanceof HTMLInputElement) {
    typed.value = [...unticked].join(" ");
  }
}

/**
 * @param {HTMLButtonElement} button
 * @param {HTMLElement} source
 */
async function copy(button, source) {
  try {
    await navigator.clipboard.writeText(source.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    // Over plain HTTP, a page on another machine has no clipboard API.
    getSelection()?.selectAllChildren(source);
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }
  setTimeout(() => (button.textContent = "Copy"), 3000);
}

/**
 * Sends the token in the address, and takes it out of the browser's history.
 * @param {HTMLFormElement} form
 */
function redeem(form) {
  /** @type {HTMLInputElement} */ (form.elements.namedItem("link")).value = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);
  htmx.process(form);
  form.requestSubmit();
}

/**
 * Gives the key page its space's colour, with black or white text on it, whichever contrasts more.
 * @param {string} color such as #0a7d55 or #fc0
 */
function applyBrand(color) {
  const hex = color.length === 4 ? color.replace(/\w/g, "$&$&") : color;
  const luminance = [0.2126, 0.7152, 0.0722].reduce((sum, weight, channel) => {
    const value = parseInt(hex.slice(1 + 2 * channel, 3 + 2 * channel), 16) / 255;
    return sum + weight * ((value + 0.055) / 1.055) ** 2.4;
  }, 0);
  document.documentElement.style.setProperty("--brand", hex);
  document.documentElement.style.setProperty("--on-brand", luminance > 0.179 ? "#000" : "#fff");
}

const brand = document.querySelector("[data-color]")?.getAttribute("data-color");
if (brand) {
  applyBrand(brand);
}

// The second click of a double click lands on whatever the first one brought up, and must not dismiss a secret.
document.addEventListener(
  "click",
  (event) => {
    if (event.detail > 1 && event.target instanceof HTMLButtonElement) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  if (!target.closest(".switcher")) {
    document.querySelector(".switcher")?.removeAttribute("open");
  }
  const button = target.closest("button");
  if (!button) {
    return;
  }
  if (!button.closest("dialog")) {
    openerId = button.id;
  }
  const { open, close, preset, expiry, copy: source } = button.dataset;
  if (open) {
    /** @type {HTMLDialogElement} */ (document.getElementById(open)).showModal();
  } else if (close !== undefined) {
    button.closest("dialog")?.close();
  } else if (preset !== undefined && button.form) {
    applyPreset(button.form, preset.split(" "));
  } else if (expiry && button.form) {
    /** @type {HTMLInputElement} */ (button.form.elements.namedItem("expiresAt")).value = expiry;
  } else if (source) {
    copy(button, /** @type {HTMLElement} */ (document.getElementById(source)));
  }
});

outcome.addEventListener("htmx:afterSwap", () => {
  for (const dialog of document.querySelectorAll("dialog")) {
    if (!outcome.contains(dialog)) {
      dialog.close();
    }
  }
  outcome.querySelector("dialog")?.showModal();
});

// A form that was loaded on demand is replaced by its outcome, and the content by its new version.
document.addEventListener("htmx:afterSettle", () => {
  if (document.activeElement === document.body) {
    document.getElementById(openerId)?.focus({ preventScroll: true });
  }
});

// A secret leaves the page with its dialog, and is not there when Back returns to the page.
outcome.addEventListener(
  "close",
  () => {
    outcome.replaceChildren();
    (document.getElementById(openerId) ?? document.querySelector("main"))?.focus();
  },
  { capture: true },
);
addEventListener("pagehide", () => {
  outcome.replaceChildren();
  document.forms.namedItem("try")?.reset();
});

const link = document.getElementById("redeem");
if (link instanceof HTMLFormElement) {
  link.addEventListener("opened", () => location.replace(`${home}portal`));
  addEventListener("hashchange", () => redeem(link));
  redeem(link);
}

if (!`${location.pathname}/`.startsWith(home)) {
  // The server was reached past its gateway, and the cookie belongs to the public URL's path.
  location.replace(home + location.pathname.slice(1) + location.search);
} else if (document.querySelector("[data-ask-again]")) {
  // A link on another site came without the cookie. This page's own request will have it.
  location.replace(location.pathname + location.search);
}
