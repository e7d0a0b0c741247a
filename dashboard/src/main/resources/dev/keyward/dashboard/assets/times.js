// Shows times in the viewer's zone, or in UTC if they choose that. The other is each time's tooltip.

const CHOICE = "keyward-times-in-utc";
// eslint-disable-next-line no-restricted-globals -- It keeps only this yes or no.
const choices = localStorage;
const box = /** @type {HTMLInputElement | null} */ (document.getElementById("in-utc"));

/** @param {string} [timeZone] */
function formatIn(timeZone) {
  const time = /** @type {const} */ ({ hour: "2-digit", minute: "2-digit", second: "2-digit", timeZoneName: "short" });
  return new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", ...time, timeZone });
}

const local = formatIn();
const utc = formatIn("UTC");

function show() {
  const [chosen, other] = box?.checked ? [utc, local] : [local, utc];
  for (const time of document.querySelectorAll("time")) {
    const moment = new Date(time.dateTime);
    if (time.hasAttribute("data-moment")) {
      time.textContent = chosen.format(moment);
      time.title = other.format(moment);
    } else {
      time.title = [...new Set([chosen.format(moment), other.format(moment)])].join("\n");
    }
  }
}

if (box) {
  box.checked = choices.getItem(CHOICE) === "true";
  box.addEventListener("change", () => {
    choices.setItem(CHOICE, String(box.checked));
    show();
  });
}
document.addEventListener("htmx:afterSettle", show);
show();

export {};
