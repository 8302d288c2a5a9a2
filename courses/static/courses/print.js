// The controls above a printed sheet.

const form = document.querySelector("nav form");
form.addEventListener("change", () => form.submit());
form.querySelector("[data-print]").addEventListener("click", () => print());
