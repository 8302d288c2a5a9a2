// Copies of typed work in the browser's storage. They are sealed with a key that only their author's pages carry.

const PREFIX = "parsegrade-kept ";
const LIFETIME_MS = 30 * 24 * 3600 * 1000;

const secret = document.querySelector("meta[name=typed-work]")?.content;
const key = secret && Uint8Array.from(secret.match(/../g), (pair) => parseInt(pair, 16));

export const isSignedIn = Boolean(secret);

// One page's copy of one form. Each page has its own, so that two tabs do not write over each other.
export class Copy {
  constructor(scope, name = `${PREFIX}${scope} ${crypto.getRandomValues(new Uint32Array(2)).join("")}`) {
    this.name = name;
  }

  // False if the browser has no room, or allows no storage.
  put(work, { sentAs = null, lifetime = LIFETIME_MS } = {}) {
    return attempt(false, () => {
      const nonce = nacl.randomBytes(nacl.secretbox.nonceLength);
      const box = nacl.secretbox(new TextEncoder().encode(JSON.stringify(work)), nonce, key);
      const at = Date.now();
      localStorage.setItem(this.name, JSON.stringify({ at, until: at + lifetime, sentAs, nonce: encode(nonce), box: encode(box) }));
      return true;
    });
  }

  drop() {
    attempt(null, () => localStorage.removeItem(this.name));
  }
}

// What this person has left in a form on other pages, newest first.
export function copiesOf(scope) {
  const opened = records(`${PREFIX}${scope} `).map(([name, { at, sentAs, nonce, box }]) => attempt(null, () => {
    const text = nacl.secretbox.open(decode(box), decode(nonce), key);
    return text && Object.assign(new Copy(scope, name), { at, sentAs, work: JSON.parse(new TextDecoder().decode(text)) });
  }));
  return opened.filter(Boolean).sort((one, other) => other.at - one.at);
}

// A form that leads to a second step is received when that step is.
export function sendOn(from, to) {
  for (const [name, record] of records()) {
    if (record.sentAs === from) attempt(null, () => localStorage.setItem(name, JSON.stringify({ ...record, sentAs: to })));
  }
}

// Set by courses/rules/sent_forms.py for the last form that it acted on.
export function lastReceipt() {
  return document.cookie.match(/(?:^|; )parsegrade_received=(\w+)/)?.[1];
}

export function dropReceivedAndExpired() {
  const receipt = lastReceipt();
  for (const [name, { until, sentAs }] of records()) {
    if (sentAs === receipt || !(until > Date.now())) localStorage.removeItem(name);
  }
}

// Calls `act` once after a burst, such as the many input events of one paste.
export function oncePerBurst(act) {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      act();
    });
  };
}

// A notice with a button for each action, by its label.
export function offer(text, actions = {}) {
  const notice = Object.assign(document.createElement("p"), { className: "offer" });
  notice.append(Object.assign(document.createElement("span"), { textContent: text, role: "status" }));
  for (const [label, act] of Object.entries(actions)) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: label });
    button.addEventListener("click", () => act(notice));
    notice.append(button);
  }
  return notice;
}

export function timeOf(copy) {
  return new Date(copy.at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

// A browser may refuse storage, as some do inside an LMS's frame. The page works without it.
export function attempt(otherwise, act) {
  try {
    return act();
  } catch {
    return otherwise;
  }
}

function records(start = PREFIX) {
  const names = attempt([], () => Object.keys(localStorage)).filter((name) => name.startsWith(start));
  return names.map((name) => [name, attempt(null, () => JSON.parse(localStorage.getItem(name))) ?? {}]);
}

function encode(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function decode(text) {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
