// Saves the form as a draft shortly after each change, one request at a time.
import { csrfToken, reportTrouble } from "./requests.js";

const PAUSE_MS = 600;
const RETRY_MS = 5000;
const TIMEOUT_MS = 30000;
const KEEPALIVE_BYTES = 60000; // browsers refuse more than 64 KiB

export function keepDraft(form) {
  const status = document.getElementById("draft-status");
  const overwrite = document.getElementById("overwrite");
  let mayOverwrite = false;
  let edits = 0;
  let savedEdits = 0;
  let isSaving = false;
  let isFailing = false;
  let timer;

  function body() {
    const fields = new URLSearchParams(new FormData(form));
    fields.set("csrfmiddlewaretoken", csrfToken(form));
    if (mayOverwrite) fields.set("overwrite", "");
    return fields;
  }

  function send() {
    const fields = body();
    const keepalive = fields.toString().length < KEEPALIVE_BYTES;
    const signal = AbortSignal.timeout(TIMEOUT_MS); // or one request that hangs would end all saving
    const options = { method: "POST", body: fields, headers: { "HX-Request": "true" }, keepalive, signal };
    return fetch(form.dataset.draftUrl, options).then((response) => response.status, () => 0);
  }

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(save, delay);
  }

  async function save() {
    if (isSaving || edits === savedEdits) return;
    isSaving = true;
    const sentEdits = edits;
    const code = await send();
    isSaving = false;
    isFailing = code !== 204;
    overwrite.hidden = code !== 409;
    if (!isFailing) [savedEdits, mayOverwrite] = [sentEdits, false];
    if (!isFailing || document.getElementById("trouble").hidden) reportTrouble(code, "Your draft is not saved.");
    if (edits === savedEdits) status.textContent = "Draft saved";
    else saveIn(isFailing ? RETRY_MS : PAUSE_MS);
  }

  form.addEventListener("input", () => {
    edits += 1;
    status.textContent = "";
    saveIn(PAUSE_MS);
  });
  overwrite.addEventListener("click", () => {
    mayOverwrite = true;
    saveIn(0);
  });
  document.addEventListener("visibilitychange", () => {
    if (document.hidden && edits !== savedEdits) send();
  });
  window.addEventListener("beforeunload", (event) => {
    if (edits === savedEdits) return;
    if (isFailing || body().toString().length >= KEEPALIVE_BYTES) event.preventDefault();
    send();
  });
}
