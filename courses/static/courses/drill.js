// A drill uses the exercise's form, but its trees are drawn with its own grammar.
import "./exercise.js";

const form = document.getElementById("answer");

form.addEventListener("htmx:configRequest", ({ detail }) => {
  const preview = detail.path.match(/preview\/\d+\/$/);
  if (preview) detail.path = form.dataset.drillUrl + preview[0];
});
