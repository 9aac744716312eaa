// Links the masthead to each section that has a `data-name`.

setChildren(
  document.querySelector("nav"),
  [...document.querySelectorAll("section[data-name]:not([hidden])")].map((section) => {
    section.tabIndex = -1;
    // In a notebook's frame, following the link itself would load the notebook's address.
    const click = (event) => {
      event.preventDefault();
      section.scrollIntoView();
      section.focus({ preventScroll: true });
    };
    return html("a", { href: `#${section.id}`, click }, section.dataset.name);
  }),
);
