// The answer form: wires up its parts.
import { keepDraft } from "./draft.js";
import { enhanceGrid } from "./grid.js";
import { showMarks } from "./marks.js";
import { csrfToken, reportTrouble } from "./requests.js";

const form = document.getElementById("answer");

form.querySelectorAll("[data-grid]").forEach(enhanceGrid);
form.querySelectorAll("[data-part]").forEach(enhanceKeys);
keepDraft(form);
showMarks(form);

// Enter in a field must not hand the work in.
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input") || event.defaultPrevented || event.isComposing) return;
  event.preventDefault();
  const fields = [...form.querySelectorAll(".field :is(input, textarea)")].filter((input) => input.offsetParent);
  fields[fields.indexOf(event.target) + 1]?.focus();
});

form.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb === "post") detail.parameters.csrfmiddlewaretoken = csrfToken(form);
});
form.addEventListener("htmx:afterRequest", ({ detail }) => {
  const { verb, elt } = detail.requestConfig;
  const isRefused = [422, 429].includes(detail.xhr.status) && detail.xhr.getResponseHeader("Content-Type")?.startsWith("text/plain");
  if (elt === form) reportTrouble(detail.xhr.status, "This was not submitted.", isRefused ? detail.xhr.responseText : null);
  if (verb === "get") reportTrouble(detail.xhr.status, "Your work is submitted, but its result did not load.");
});

function enhanceKeys(part) {
  let field = null;
  part.addEventListener("focusin", ({ target }) => {
    if (target.matches("input:not([type=radio]), textarea")) field = target;
  });
  for (const button of part.querySelectorAll("[data-insert]")) {
    button.addEventListener("mousedown", (event) => event.preventDefault()); // keeps a phone's keyboard open
    button.addEventListener("click", () => {
      if (!field?.offsetParent) {
        field = [...part.querySelectorAll(":not(th).field :is(input:not([type=radio]), textarea)")].find((input) => input.offsetParent);
      }
      if (!field) return;
      field.focus();
      field.setRangeText(button.dataset.insert, field.selectionStart, field.selectionEnd, "end");
      field.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }
}
