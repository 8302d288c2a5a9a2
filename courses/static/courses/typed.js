// On every page: a form's typed text is kept until the server has acted on it, and comes back with the form.
// An element marked data-reshaped is one whose fields a script adds and removes, so its markup is kept too.
import { drawnValuesOf, editableFields, fill, isSame, valuesOf } from "./fields.js";
import {
  Copy, attempt, copiesOf, dropReceivedAndExpired, isSignedIn, lastReceipt, offer, oncePerBurst, sendOn, timeOf,
} from "./kept.js";

const SENDING = "parsegrade-sending";
const DOUBLE_CLICK_MS = 3000;

const answered = document.querySelector("meta[name=typed-work]")?.dataset.answered; // the form that led here
const keepers = new Map();
let lastSent = {};

class Keeper {
  constructor(form) {
    this.form = form;
    this.reshaped = form.querySelector("[data-reshaped]");
    this.version = form.elements.seen_version; // restored text must be checked against what its author saw
    this.drawn = { values: drawnValuesOf(form), markup: this.reshaped?.innerHTML, version: this.version?.value };
    this.unsaved = []; // names of the fields in which the server has drawn text that it refused
    this.own = new Copy(scopeOf(form));
    this.source = null; // the copy that was given back; it stays until this page has its own
    this.sentAs = null;
    this.isEdited = !isSame(valuesOf(form), this.drawn.values);

    const copies = copiesOf(scopeOf(form));
    const refused = answered && copies.find((copy) => copy.sentAs === answered);
    if (refused) [this.source, this.unsaved, this.isEdited] = [refused, Object.keys(refused.work.values), true];
    else if (!answered && !this.isEdited) copies.some((copy) => this.giveBack(copy));
    this.keep();

    const keepSoon = oncePerBurst(() => this.keep());
    document.addEventListener("input", ({ target }) => {
      if ((target.form ?? target.closest("form")) !== form) return;
      [this.isEdited, this.sentAs] = [true, null];
      keepSoon();
    });
    addEventListener("pagehide", () => this.keep()); // another tab may have discarded the copy
  }

  get work() {
    const isUnsaved = ([name, texts]) => this.unsaved.includes(name) || !isSame(texts, this.drawn.values[name]);
    const values = valuesOf(this.form);
    const changed = Object.entries(values).filter(isUnsaved);
    if (!changed.length && isSame(Object.keys(values), Object.keys(this.drawn.values))) return null;
    const inReshaped = Object.entries(values).filter(([name]) => this.reshaped?.querySelector(`[name="${CSS.escape(name)}"]`));
    return { values: Object.fromEntries([...changed, ...inReshaped]), markup: this.reshaped?.innerHTML, version: this.version?.value };
  }

  // False if nothing is kept.
  keep() {
    if (!this.isEdited) return false;
    const { work } = this;
    if (!work) this.own.drop();
    else if (!this.own.put(work, { sentAs: this.sentAs })) return false;
    this.source?.drop();
    this.source = null;
    return Boolean(work);
  }

  send(receipt) {
    this.isEdited ||= Boolean(receipt && this.source);
    this.sentAs = receipt;
    return this.keep();
  }

  show({ values, markup, version }) {
    if (this.reshaped && markup) this.reshaped.innerHTML = markup;
    if (this.version && version !== undefined) this.version.value = version;
    fill(this.form, values);
    this.form.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // False if the copy holds nothing that the server has not drawn.
  giveBack(copy) {
    const { values } = copy.work;
    const isReshaped = this.reshaped && copy.work.markup !== this.drawn.markup;
    if (!isReshaped && Object.keys(values).every((name) => isSame(values[name], this.drawn.values[name]))) {
      copy.drop();
      return false;
    }
    this.show(copy.work);
    this.source = copy;
    this.form.prepend(this.restoredNotice(copy));
    this.form.closest("details")?.setAttribute("open", "");
    this.form.firstElementChild.scrollIntoView({ block: "center" });
    return true;
  }

  restoredNotice(copy) {
    const state = copy.sentAs ? "It was sent, but not confirmed as saved." : "It has not been sent yet.";
    return offer(`This is what you typed here on ${timeOf(copy)}. ${state}`, {
      "Discard it": (notice) => {
        const { work } = this;
        this.show(this.drawn);
        swap(notice, offer("Your text was discarded.", {
          "Bring it back": (other) => {
            if (work) this.show(work);
            swap(other, this.restoredNotice(copy));
          },
        }));
      },
    });
  }
}

function swap(notice, next) {
  notice.replaceWith(next);
  next.querySelector("button").focus();
}

function holdsTypedWork(form) {
  const isTyped = (field) => !field.matches("select, [type=checkbox], [type=radio]");
  const isOurs = form.elements.csrfmiddlewaretoken && !form.matches("[data-draft-url], :has([type=password])");
  return isOurs && editableFields(form).some(isTyped);
}

// The same on every page that shows this form. A query counts only where it presets a field.
function scopeOf(form) {
  const action = new URL(form.getAttribute("action") ?? "", location.href);
  const presets = [...action.searchParams].filter(([name]) => form.elements.namedItem(name));
  const identity = form.getAttribute("id") ?? editableFields(form)[0].name;
  return `${action.pathname}?${new URLSearchParams(presets)}#${identity}`;
}

function submitted(event) {
  const form = event.target;
  const receipt = form.elements.csrfmiddlewaretoken?.value.slice(0, 16);
  if (event.defaultPrevented || !receipt) return;
  // The server ignores a second copy, but the browser would show the answer to that one.
  const body = new URLSearchParams(new FormData(form, event.submitter)).toString();
  if (lastSent.form === form && lastSent.body === body && event.timeStamp - lastSent.at < DOUBLE_CLICK_MS) {
    event.preventDefault();
    return;
  }
  lastSent = { form, body, at: event.timeStamp };
  if (!isSignedIn) return;
  for (const [other, keeper] of keepers) if (other !== form) keeper.send(null);
  const isKept = keepers.get(form)?.send(receipt);
  if (answered) sendOn(answered, receipt);
  const from = location.pathname + location.search;
  if (!form.closest("header")) attempt(null, () => sessionStorage.setItem(SENDING, JSON.stringify({ receipt, from, isKept })));
}

// On the sign-in page or an error page that a form has led to.
function explainUnsent() {
  const sent = attempt(null, () => JSON.parse(sessionStorage.getItem(SENDING)));
  attempt(null, () => sessionStorage.removeItem(SENDING));
  const next = document.querySelector("form:has([type=password]) [name=next]");
  const card = next?.form ?? document.querySelector("[data-form-failed]");
  if (!sent || !card || sent.receipt === lastReceipt() || next?.value === "") return;
  const kept = sent.isKept ? "This browser keeps what you typed, and gives it back when you return to the form." : "";
  if (next) {
    next.value = sent.from; // the form's own address may take only a POST
    card.querySelector("h1")?.after(offer(`You were signed out, so that was not saved. ${kept}`));
  } else {
    card.append(offer(kept, { "Back to the form": () => location.assign(sent.from) }));
  }
}

dropReceivedAndExpired();
explainUnsent();
addEventListener("submit", submitted);
addEventListener("pageshow", () => (lastSent = {}));
// After the page's own scripts, which must hear of what is given back.
addEventListener("DOMContentLoaded", () => {
  if (!isSignedIn) return;
  for (const form of document.forms) if (holdsTypedWork(form)) keepers.set(form, new Keeper(form));
});
