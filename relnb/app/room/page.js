// The instructor's page. It asks for the counts each second, and shows every word as text.
const [COUNT, SPLIT, ANSWER] = [0, 1, 2];
const stages = new Map(), drawn = new Map();
let room, chosen = null, chosenLesson = null; // With none chosen, the page follows the room.

const part = (id) => document.getElementById(id);
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
function filled(element, count, all) {
  element.style.setProperty("--share", `${(100 * count) / (all || 1)}%`);
  return element;
}
// Only what has changed is replaced, or a button could go between its press and its release.
function draw(id, from, children) {
  if (drawn.get(id) !== JSON.stringify(from)) part(id).replaceChildren(...children());
  drawn.set(id, JSON.stringify(from));
}
function choose(title, lesson = null) {
  [chosen, chosenLesson] = [title, lesson];
  show();
}

function showPrediction() {
  const all = room.lessons.flatMap(({ number, questions }) => questions.filter((q) => q.options.length).map((q) => ({ ...q, number })));
  const at = all.findIndex(({ title }) => title === (chosen ?? room.latest));
  const { title, number, text, why, done, options = [] } = all[at] ?? {};
  const stage = stages.get(title) ?? COUNT;
  part("title").textContent = title ? `Lesson ${number}: ${title}` : "Predictions";
  part("text").textContent = text ?? "A prediction appears here when the first trainee answers it.";
  part("answered").replaceChildren(...(title ? [make("b", {}, done), ` of ${room.present} ${done === 1 ? "has" : "have"} answered`] : []));
  part("options").className = stage === ANSWER ? "revealed" : "";
  part("options").replaceChildren(...options.map(({ said, count, right }) => {
    const isMarked = right && stage === ANSWER, shown = stage === COUNT ? 0 : count;
    const words = make("p", {}, make("span", {}, isMarked ? `${said} ✓` : said), make("b", {}, stage === COUNT ? "" : count));
    return make("li", { className: isMarked ? "right" : "" }, words, filled(make("div", { className: "bar" }), shown, done));
  }));
  part("why").textContent = stage === ANSWER ? why : "";

  Object.assign(part("show"), { hidden: !title, textContent: ["Show the split", "Show the answer", "Hide both"][stage] });
  part("show").onclick = ({ detail }) => {
    if (detail > 1) return; // A double click would show the answer with the split.
    stages.set(title, (stage + 1) % 3);
    choose(title);
  };
  for (const [id, other] of Object.entries({ previous: all[at - 1], next: all[at + 1] })) {
    Object.assign(part(id), { disabled: !other, onclick: () => choose(other.title) });
  }
  const follows = !chosen && !chosenLesson;
  Object.assign(part("follow"), { ariaPressed: follows, onclick: () => choose(follows ? (title ?? null) : null) });
  fit(part("fitted"));
  return title;
}

// A long question is set smaller, so that all of it is on the screen.
function fit(box) {
  let percent = 100;
  do box.style.fontSize = `${percent}%`;
  while (box.scrollHeight > box.clientHeight && (percent -= 5) > 30);
}

function showProgress(inFront) {
  const step = ({ title, options }) => options.length
    ? make("button", { type: "button", onclick: () => choose(title) })
    : make("span", { className: "exercise", role: "img" });
  const row = ({ number, title, questions }) => make("tr", {},
    make("th", { scope: "row", title }, make("button", { type: "button", onclick: () => choose(chosen, number) }, `${number}. ${title}`)),
    make("td", {}, make("div", { className: "steps" }, ...questions.map(step))),
    make("td"), make("td"));
  draw("lessons", room.lessons.map(({ title, questions }) => [title, questions.map((q) => [q.title, q.options.length])]), () => room.lessons.map(row));
  room.lessons.forEach(({ began, finished, questions }, at) => {
    const line = part("lessons").rows[at];
    line.className = began ? "" : "unopened";
    [line.cells[2].textContent, line.cells[3].textContent] = [began, finished ?? ""];
    line.querySelectorAll(".steps > *").forEach((column, at) => {
      const { title, options, done } = questions[at], said = `${title}: ${done} ${options.length ? "answered" : "solved"}`;
      Object.assign(filled(column, done, room.present), { title: said, ariaLabel: said, ariaCurrent: title === inFront });
    });
  });
}

function show() {
  part("present").replaceChildren(make("b", {}, room.present), room.present === 1 ? " browser has joined" : " browsers have joined");
  showProgress(showPrediction());
  const { number, slips = [] } = room.lessons[(chosenLesson ?? room.slipping) - 1] ?? {};
  part("where").textContent = number ? ` in lesson ${number}` : "";
  const slip = ({ count, said, exercise }) => make("li", {}, make("b", {}, count), make("p", {}, said, make("small", {}, exercise)));
  draw("slips", slips, () => (slips.length ? slips.map(slip) : [make("li", {}, "Nobody has made a known slip yet.")]));
}

function notice(reply, fresh) {
  if (reply?.status === 403) return "relnb has started again. Open the new link that it printed for the instructor.";
  if (!fresh) return "The server does not answer, so these counts are out of date.";
  if (fresh.isReading) return "The lessons are being read. No answer is lost in the meantime.";
  const faulty = fresh.lessons.find(({ hasFault }) => hasFault);
  if (faulty) return `Lesson ${faulty.number} has a fault, so some of its questions may be missing. “relnb check” names it.`;
  return fresh.isFull ? "The room is full, so no further browser is counted." : "";
}

(async function ask() {
  const reply = await fetch("counts", { signal: AbortSignal.timeout(10000) }).catch(() => null);
  const fresh = reply?.ok && (await reply.json().catch(() => null));
  setTimeout(ask, 1000);
  draw("notice", notice(reply, fresh), () => [notice(reply, fresh)]);
  document.body.className = fresh ? "" : "stale";
  if (!fresh) return;
  room = fresh;
  show();
})();
