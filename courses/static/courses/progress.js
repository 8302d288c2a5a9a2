// Moves a regrade's progress bar, and loads the page again when its stage is over.
const box = document.querySelector("[data-progress]");

async function poll() {
  try {
    const response = await fetch(box.dataset.progress);
    if (response.redirected) return location.reload(); // signed out
    const { stage, done, total } = await response.json();
    if (stage !== box.dataset.stage) return location.reload();
    Object.assign(box.querySelector("progress"), { max: total, value: done });
    box.querySelector("[data-count]").textContent = `${done} of ${total}`;
  } catch {
    // The server may be restarting. The regrade goes on after that, so ask again.
  }
  setTimeout(poll, 1000);
}

if (box) setTimeout(poll, 400);
