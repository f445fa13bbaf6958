// The line at the top of a page that says what is kept, with the controls that clear it.
(() => {
  const kept = window.relnbKept, bar = document.getElementById("rn-kept");
  const page = kept.page(location.pathname);
  const TROUBLES = {
    forbidden: "This browser does not allow relnb to keep your work, so it is lost when you leave. Save a study or your record first.",
    newer: "This browser holds work from a newer relnb, which this one cannot read. It has been left as it is.",
    damaged: "Some of the work that this browser had kept was damaged, and could not be restored.",
  };
  const UNSAVED = {
    large: "Your work is too large to keep in this browser. Save a study before you leave this page.",
    full: "This browser has no room to keep your work. Save a study or your record before you leave this page.",
  };
  const when = (time) => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  let asking = null, leaving = false, restored = false, shown = "";
  const problems = new Set();

  const reloadAfter = (job) => () => {
    job();
    leaving = true;
    location.reload();
  };
  const ask = (now) => () => {
    asking = now;
    show();
    bar.querySelector("button:last-child").focus();
  };

  function contents() {
    if (asking) return [asking[0], "rn-trouble", asking[1]];
    const said = [...kept.troubles].map((trouble) => TROUBLES[trouble]).concat([...problems]);
    const unsaved = page.unsaved || kept.course.unsaved;
    if (unsaved && !kept.troubles.size) said.push(UNSAVED[page.unsaved || "full"]);
    const buttons = {};
    if (page.undo) buttons["Undo the fresh start"] = reloadAfter(() => page.undoAfresh());
    for (const other of page.others()) {
      let label = `Show the other copy, from ${when(other.time)}`;
      while (label in buttons) label += " ";
      buttons[label] = reloadAfter(() => page.switchTo(other));
    }
    const afresh = reloadAfter(() => page.startAfresh());
    const forGood = ["This browser could not keep your work, so a fresh start cannot be undone.", { "Yes, start afresh": afresh, "No, keep my work": ask(null) }];
    if (page.inUse) buttons["Start afresh"] = unsaved ? ask(forGood) : afresh;
    buttons["Clear everything"] = ask(kept.clearingQuestion(ask(null)));
    const lead = restored ? "Your earlier work on this page was restored." : page.undo ? "This page was cleared." : "";
    const text = [lead, ...said].join(" ").trim() || "Your work is kept in this browser, and nowhere else.";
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
  };
  kept.events.addEventListener("change", show);
  kept.events.addEventListener("cleared", reloadAfter(() => {}));
  addEventListener("beforeunload", (event) => {
    kept.flush();
    if (!leaving && (page.unsaved || kept.course.unsaved || kept.isTyping())) event.preventDefault();
  });
  addEventListener("DOMContentLoaded", () => {
    page.inUse = Boolean(document.querySelector(".jp-CodeCell"));
    show();
  });
  show();
})();
