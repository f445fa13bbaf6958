// A lesson's contents, and the marks for what is solved there and on the landing page.
addEventListener("DOMContentLoaded", () => {
  // The questions of each lesson that this page speaks of, or null for a lesson that could not be run.
  const { questions } = JSON.parse(document.getElementById("rn-course-facts").textContent);
  const contents = document.getElementById("rn-contents");
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const marks = [];
  function addMark(parent, asked, isExercise) {
    const titles = (asked ?? []).filter(({ kind, optional }) => !optional && (kind === "exercise") === isExercise).map(({ title }) => title);
    if (titles.length) marks.push([parent.appendChild(make("span", { className: "rn-progress" })), titles, isExercise]);
  }

  // An exercise counts when it is solved. A prediction counts when it is made, be it right or wrong.
  function showProgress() {
    const attempts = window.relnbKept.course.own().map(([, attempt]) => attempt);
    for (const [mark, titles, isExercise] of marks) {
      const counted = attempts.filter(({ outcome }) => outcome === "solved" || (!isExercise && outcome === "wrong"));
      const done = titles.filter((title) => counted.some(({ exercise }) => exercise === title)).length, all = titles.length;
      mark.textContent = `${done === all ? "✓ " : ""}${done} of ${all} ${isExercise ? "solved" : "answered"}`;
      mark.dataset.done = done === all ? "all" : done ? "some" : "none";
    }
  }

  function listSteps() {
    const toggle = contents.querySelector("button");
    const headings = [...document.querySelectorAll("#rn-page .jp-RenderedMarkdown h2")];
    const links = headings.map((heading) => {
      const link = make("a", { href: `#${heading.id}`, textContent: heading.textContent.replace("¶", "") });
      contents.querySelector("ul").appendChild(make("li")).append(link);
      return link;
    });
    links.forEach((link, at) => link.addEventListener("click", () => headings[at].closest("details")?.setAttribute("open", "")));
    contents.addEventListener("click", ({ target }) => (toggle.ariaExpanded = target === toggle && toggle.ariaExpanded === "false"));
    const lead = contents.querySelector("p");
    addMark(links.find((link) => link.textContent === "Exercises") ?? lead, questions[0], true);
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
  for (const [textContent, isExercise] of [["Your predictions", false], ["Your exercises", true]]) {
    const [head, ...rows] = document.getElementById("rn-course")?.rows ?? [];
    rows.forEach((row, at) => addMark(row.appendChild(make("td")), questions[at], isExercise));
    if (rows.some((row) => row.lastChild.firstChild)) head.append(make("th", { textContent }));
    else rows.forEach((row) => row.lastChild.remove());
  }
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
