// Hands control back to the LMS.
document.getElementById("to-lms")?.submit();

document.getElementById("finish")?.addEventListener("click", () => {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
