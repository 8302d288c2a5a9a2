// A table of fields that behaves like a small spreadsheet.
import { pasteInto } from "./paste.js";
import { Sheet } from "./sheet.js";
import { readChosenFile } from "./upload.js";

const MOST_LINES = 2000; // in one paste or upload. More would freeze the page.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export function enhanceGrid(table) {
  const part = table.closest("[data-part]");
  const sheet = new Sheet(table);
  const undoButton = part.querySelector("[data-undo]");
  const note = part.querySelector("[data-grid-note]");
  let undo = null;

  // Only until the next edit, which undoing would otherwise throw away.
  function offerUndo(label, values) {
    undo = values;
    undoButton.textContent = label;
    undoButton.hidden = false;
  }

  function move(event) {
    const field = event.target;
    if (!STEPS[event.key] || !field.matches("input, textarea") || event.isComposing) return;
    if (event.altKey || event.ctrlKey || event.metaKey || (event.shiftKey && event.key !== "Enter")) return;
    const [down, right] = event.shiftKey ? STEPS.ArrowUp : STEPS[event.key];
    // The arrows move through a cell's text first.
    const [before, after] = [field.value.slice(0, field.selectionStart), field.value.slice(field.selectionEnd)];
    if ((right < 0 && before) || (right > 0 && after)) return;
    if (field.matches("textarea") && (event.key === "Enter" || (down < 0 ? before : down ? after : "").includes("\n"))) return;
    event.preventDefault();
    const [row, column] = sheet.positionOf(field);
    if (event.key === "Enter" && sheet.canGrow && row + down === sheet.length) sheet.addRow();
    sheet.focus(row + down, column + right);
  }

  function tell(text, isWarning) {
    note.className = isWarning ? "notice" : "muted";
    note.textContent = text;
  }

  // False if the text is no block of cells.
  function take(text, field, name) {
    if (text.split("\n").filter((line) => line.trim()).length > MOST_LINES) {
      tell(`That has more than ${MOST_LINES} lines, so nothing was filled in.`, true);
      return true;
    }
    const before = sheet.values;
    const unplaced = pasteInto(sheet, field, text);
    if (!unplaced) return false;
    offerUndo(`Undo ${name}`, before);
    tell(unplaced.length ? `These cells did not fit: ${unplaced.join(", ")}` : "The cells are filled in.", unplaced.length);
    return true;
  }

  function paste(event) {
    const isField = event.target.matches("input, textarea");
    if (isField && take(event.clipboardData.getData("text/plain"), event.target, "paste")) event.preventDefault();
  }

  async function upload({ target }) {
    const { text, error } = await readChosenFile(target.dataset.upload, target.form);
    if (error) tell(error, true);
    else if (!take(text, null, "upload")) tell("No table with this form's column headings was found in that file.", true);
  }

  function editRows({ target }) {
    const position = target.closest("tr")?.sectionRowIndex;
    if (target.matches("[data-insert-row]")) {
      sheet.addRow(position + 1);
      sheet.focus(position + 1, sheet.firstColumn);
    } else if (target.matches("[data-remove-row]")) {
      const before = sheet.values;
      sheet.removeRow(position);
      offerUndo("Undo removal", before);
      table.tBodies[0].rows[Math.min(position, sheet.length - 1)].querySelector("[data-remove-row]").focus();
    }
  }

  table.addEventListener("resize", ({ detail }) => sheet.resize(detail)); // see draft-copy.js
  table.addEventListener("keydown", move);
  table.addEventListener("paste", paste);
  table.addEventListener("click", editRows);
  table.addEventListener("input", () => (undoButton.hidden = true));
  part.querySelector("[data-upload]").addEventListener("click", upload);
  undoButton.addEventListener("click", () => {
    sheet.values = undo;
    undoButton.hidden = true;
    sheet.focus(0, sheet.firstColumn);
  });
  part.querySelector("[data-add-row]")?.addEventListener("click", () => {
    sheet.addRow();
    sheet.focus(sheet.length - 1, "first" in table.dataset ? 1 : 0);
  });
}
