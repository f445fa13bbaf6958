// The line at the top of a page that says what is kept, with the controls that clear it.
window.relnbKept = keptFor(JSON.parse(document.getElementById("rn-course-facts").textContent).key);
(() => {
  const kept = window.relnbKept, { isTyping } = window.relnbTyping, bar = document.getElementById("rn-kept");
  const page = kept.page(document.body.dataset.page || location.pathname);
  const TROUBLES = {
    forbidden: "This browser does not allow relnb to keep your work, so it is lost when you leave. Save a study or your record first.",
    newer: "This browser holds work from a newer relnb, which this one cannot read. It has been left as it is.",
    damaged: "Some of the work that this browser had kept was damaged, and could not be restored.",
  };
  const when = (time) => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  let asking = null, leaving = false, restored = false, shown = "", shared = "";
  const problems = new Set();

  const reload = () => {
    leaving = page.closed = true;
    location.reload();
  };
  const reloadAfter = (job) => async () => {
    document.activeElement?.blur();
    while (isTyping()) await new Promise((done) => setTimeout(done, 50));
    job();
    reload();
  };
  const ask = (now) => () => {
    asking = now;
    show();
    bar.querySelector("button:last-child").focus();
  };
  const FOR_GOOD = "This browser could not keep the work on this page, so this step cannot be undone.";
  const putAway = (job) => (kept.warning(page) ? ask([FOR_GOOD, { "Yes, go on": reloadAfter(job), "No, keep my work": ask(null) }]) : reloadAfter(job));

  function contents() {
    if (asking) return [asking[0], "rn-trouble", asking[1]];
    const said = [...kept.troubles].map((trouble) => TROUBLES[trouble]).concat([...problems]);
    if (kept.warning(page) && !kept.troubles.size) said.push(kept.warning(page));
    const buttons = {};
    if (page.undo) buttons["Undo the fresh start"] = reloadAfter(() => page.undoAfresh());
    for (const other of page.others()) {
      let label = `Show the other copy, from ${when(other.time)}`;
      while (label in buttons) label += " ";
      buttons[label] = putAway(() => page.switchTo(other));
    }
    const earlier = kept.bar?.takeEarlier && kept.earlier.work().length;
    if (earlier) buttons["Import the earlier dashboards' work"] = kept.bar.takeEarlier;
    if (earlier && kept.earlier.isNew()) said.push("This browser has work from the earlier, separate dashboards.");
    // Products are deleted one by one, from their own menu.
    if (page.inUse && !document.body.dataset.page) buttons["Start afresh"] = putAway(() => page.startAfresh());
    buttons["Clear everything"] = ask(kept.clearingQuestion(ask(null)));
    const lead = restored ? "Your earlier work on this page was restored." : page.undo ? "This page was cleared." : "";
    const usual = `Your work is kept in this browser${shared ? "" : ", and nowhere else"}.`;
    const text = `${[lead, ...said].join(" ").trim() || usual} ${shared}`.trim();
    return [text, said.length ? "rn-trouble" : restored ? "rn-restored" : "", buttons];
  }

  const words = bar.appendChild(document.createElement("p"));
  words.setAttribute("role", "status");
  function show() {
    const [text, look, buttons] = contents();
    const made = kept.buttons(buttons);
    // A button that is replaced between a press and its release would miss the click.
    if (shown === (shown = JSON.stringify([text, Object.keys(buttons)]))) {
      return bar.querySelectorAll("button").forEach((button, at) => (button.onclick = made[at].onclick));
    }
    words.textContent = text;
    bar.className = look;
    bar.replaceChildren(words, ...made);
  }

  kept.bar = {
    restored(any, said) {
      restored ||= any;
      said.forEach((problem) => problems.add(problem));
      show();
    },
    share(sentence) {
      shared = sentence;
      show();
    },
  };
  kept.events.addEventListener("change", show);
  kept.events.addEventListener("cleared", reload);
  addEventListener("beforeunload", (event) => {
    kept.flush();
    if (!leaving && (kept.warning(page) || isTyping())) event.preventDefault();
  });
  addEventListener("DOMContentLoaded", () => {
    page.inUse = Boolean(document.querySelector(".jp-CodeCell"));
    show();
  });
  show();
})();
