// The list of keys: selecting several, and the roles of an admin key.

function selectable() {
  return /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("input[data-selects]")]);
}

function showSelection() {
  const count = selectable().filter((box) => box.checked).length;
  document.getElementById("open-revoke-selected")?.toggleAttribute("hidden", count === 0);
  for (const place of document.querySelectorAll("[data-selected]")) {
    place.textContent = count === 1 ? "1 key" : `${count} keys`;
  }
}

/** @param {HTMLFormElement} form */
function applyRole(form) {
  const chosen = new FormData(form);
  const scopes = form.querySelector("[data-typed-scopes]");
  if (chosen.has("role") && scopes instanceof HTMLInputElement) {
    scopes.value = String(chosen.get("role")).replaceAll("SPACE", String(chosen.get("roleSpace")));
  }
}

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement)) {
    return;
  }
  if (target.id === "select-all" && target instanceof HTMLInputElement) {
    selectable().forEach((box) => (box.checked = target.checked));
  } else if (target.form && (target.name === "role" || target.name === "roleSpace")) {
    applyRole(target.form);
  }
  showSelection();
});

export {};
