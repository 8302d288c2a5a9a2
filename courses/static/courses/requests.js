// What the form's requests share.

// From the cookie, since signing in again in another tab replaces the token.
export function csrfToken(form) {
  return document.cookie.match(/(?:^|; )parsegrade_csrf=([^;]+)/)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
}

const SIGNED_OUT = window.top === window
  ? "You are signed out. Sign in again in another tab, or open the assignment there from your LMS, then come back."
  : "You are signed out. Open the assignment from your LMS in another tab, then come back.";

const ADVICE = {
  0: "The server cannot be reached. Try again in a moment.",
  400: "It is too large, or someone else has signed in on this browser.",
  401: SIGNED_OUT,
  403: SIGNED_OUT,
  404: "The exercise is no longer open to you.",
  409: "It was changed in another tab or on another device. Reload to see that version.",
};

export function reportTrouble(status, failure, reason) {
  const trouble = document.getElementById("trouble");
  const isFine = status >= 200 && status < 300;
  // Only a success of the same kind clears a warning: a saved draft is not a submission.
  if (isFine && !trouble.textContent.startsWith(failure)) return;
  trouble.hidden = isFine;
  const advice = reason ?? ADVICE[status] ?? "Something went wrong on our side. Try again in a moment.";
  trouble.textContent = isFine ? "" : `${failure} ${advice} Your text is still on this page.`;
}
