// A lesson's contents, and the marks for what is solved there and on the landing page.
addEventListener("DOMContentLoaded", () => {
  const lessons = JSON.parse(document.getElementById("rn-lessons").textContent);
  const contents = document.getElementById("rn-contents");
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const marks = [];
  const addMark = (parent, lesson) => marks.push([parent.appendChild(make("span", { className: "rn-progress" })), lesson]);

  function showProgress() {
    const solved = window.relnbKept.course.own().map(([, attempt]) => attempt).filter((a) => a.outcome === "solved");
    for (const [mark, lesson] of marks) {
      const all = lessons[lesson - 1][2];
      const done = Math.min(all, new Set(solved.filter((a) => a.lesson === lesson).map((a) => a.exercise)).size);
      mark.textContent = `${done === all ? "✓ " : ""}${done} of ${all} solved`;
      mark.dataset.done = done === all ? "all" : done ? "some" : "none";
    }
  }

  function listSteps() {
    const toggle = contents.querySelector("button");
    const headings = [...document.querySelectorAll("#rn-page .jp-RenderedMarkdown h2")];
    const links = headings.map((heading) => {
      const link = make("a", { href: `#${heading.id}`, textContent: heading.textContent.replace("¶", "") });
      contents.querySelector("ul").appendChild(make("li")).append(link);
      if (link.textContent === "Exercises") addMark(link, Number(contents.dataset.lesson));
      return link;
    });
    links.forEach((link, at) => link.addEventListener("click", () => headings[at].closest("details")?.setAttribute("open", "")));
    contents.addEventListener("click", ({ target }) => (toggle.ariaExpanded = target === toggle && toggle.ariaExpanded === "false"));
    function markPlace() {
      const here = headings.findLastIndex((heading) => heading.getBoundingClientRect().top < innerHeight / 3);
      links.forEach((link, at) => (link.ariaCurrent = at === here ? "location" : null));
      const list = contents.querySelector("ul");
      if (links[here]) list.scrollTop = links[here].offsetTop - list.clientHeight / 2;
    }
    addEventListener("scroll", markPlace, { passive: true });
    markPlace();
  }

  if (contents) listSteps();
  for (const row of document.querySelectorAll(".celltag_lessons tbody tr")) {
    addMark(row.appendChild(make("td")), row.sectionRowIndex + 1);
  }
  document.querySelector(".celltag_lessons thead tr")?.append(make("th", { textContent: "Your exercises" }));
  // A box that scrolls sideways must be within the keyboard's reach.
  const reach = () => document.querySelectorAll("#rn-page :is(.jp-RenderedMarkdown, mjx-container, p:has(> img))").forEach((box) => box.scrollWidth > box.clientWidth + 1 && (box.tabIndex = 0));
  new ResizeObserver(reach).observe(document.getElementById("rn-page"));
  for (const kind of ["change", "course"]) window.relnbKept.events.addEventListener(kind, showProgress);
  showProgress();
});

// Voila that was started on one notebook refuses every other, so a link to one would lead nowhere.
addEventListener("DOMContentLoaded", () => {
  if (location.pathname.includes("/voila/render/")) return;
  for (const way of document.querySelectorAll("#rn-header nav, a[rel=prev], a[rel=next]")) way.remove();
  for (const link of document.querySelectorAll("a[href*='.ipynb']:not([href*='//'])")) link.replaceWith(...link.childNodes);
});
