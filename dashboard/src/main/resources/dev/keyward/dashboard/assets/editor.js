// The editor of the space file. The server reads the text as it is typed, and its verdict is shown on the line at fault.

/** @type {CodeMirror.EditorFromTextArea | undefined} */
let editor;
let removeMark = () => {};

function start() {
  const area = document.querySelector("textarea[data-editor]");
  if (!(area instanceof HTMLTextAreaElement) || editor?.getTextArea() === area) {
    return;
  }
  removeMark();
  const scrolledTo = editor?.getScrollInfo().top;
  const started = CodeMirror.fromTextArea(area, {
    mode: "yaml",
    lineNumbers: true,
    lineWrapping: true,
    dragDrop: false,
    readOnly: area.readOnly,
    screenReaderLabel: area.ariaLabel ?? undefined,
    // Tab moves on to the next control, as everywhere else.
    extraKeys: { Tab: false, "Shift-Tab": false },
  });
  started.getScrollerElement().tabIndex = 0;
  started.scrollTo(null, scrolledTo);
  started.on("change", () => {
    started.save();
    document.getElementById("verdict")?.dispatchEvent(new Event("edited"));
  });
  editor = started;
}

/** @param {CodeMirror.Editor} target */
function markVerdict(target) {
  removeMark();
  const verdict = document.querySelector("#verdict [data-line]");
  if (!(verdict instanceof HTMLElement)) {
    return;
  }
  const line = target.getLineHandle(Math.min(Number(verdict.dataset.line), target.lineCount()) - 1);
  const note = document.createElement("div");
  note.className = "mistake";
  note.textContent = verdict.dataset.message ?? "";
  target.addLineClass(line, "background", "mistaken");
  const widget = target.addLineWidget(line, note);
  removeMark = () => {
    widget.clear();
    target.removeLineClass(line, "background", "mistaken");
    removeMark = () => {};
  };
}

document.addEventListener("htmx:afterSettle", () => {
  start();
  if (editor) {
    markVerdict(editor);
  }
});

function hasUnsavedText() {
  const area = editor?.getTextArea();
  return area !== undefined && area.value !== area.defaultValue;
}

addEventListener("beforeunload", (event) => {
  if (hasUnsavedText()) {
    event.preventDefault();
  }
});

// Saving a form loads the text again.
document.addEventListener("htmx:confirm", (event) => {
  if (event.target instanceof Element && event.target.hasAttribute("data-edits-file") && hasUnsavedText()) {
    event.preventDefault();
    document.getElementById("trouble")?.replaceChildren("The YAML has changes that are not saved. Save them first, or reload the page.");
  }
});

start();

export {};
