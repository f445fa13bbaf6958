// The browser's half of keeper.py.
function render({ model, el }) {
  const kept = window.relnbKept ?? keptFor(model.get("course"));
  const questions = model.get("questions");
  // A page of the suite restores work at once. In a notebook the cells decide, so it is only offered.
  // The products are the same at every dashboard's address, and in a notebook too.
  const isShelf = model.get("is_shelf") && (!kept.bar || document.body.dataset.page);
  const page = kept.page(isShelf ? "products" : kept.bar ? location.pathname : model.get("notebook"));
  const takeEarlier = () => tell("import", ...kept.earlier.work());
  const item = () => isShelf ? "products" : `${el.closest("[data-cell]")?.dataset.cell ?? model.get("cell")} ${model.get("name")}`;
  const tell = (kind, ...values) => model.send({ kind, values });
  el.className = "relnb rn-keeper";

  function say(text, buttons = {}) {
    el.replaceChildren(...(text ? [Object.assign(document.createElement("span"), { textContent: text }), ...kept.buttons(buttons)] : []));
  }
  const clearing = { "Clear everything": () => say(...kept.clearingQuestion(() => say(""))) };

  function begin() {
    if (questions) {
      for (const { title } of questions) page.questions.add(title);
      const lesson = Number(document.getElementById("rn-contents")?.dataset.lesson ?? 0);
      return tell("join", kept.course.unsaved ? null : kept.course.read(), kept.visit, lesson);
    }
    const parts = page.items[item()];
    const offered = parts && !kept.bar && !isShelf;
    if (isShelf && kept.bar) kept.bar.takeEarlier = takeEarlier;
    if (offered && !model.get("in_use")) {
      say("This browser has kept your earlier inputs. What the cells set is shown now, and a change here replaces them.", { "Bring my inputs back": () => tell("restore", parts), ...clearing });
    }
    tell("restore", offered || model.get("in_use") ? null : (parts ?? null));
    // A link can bring one more product. It leaves the address, or a reload would add it again.
    if (isShelf && location.hash.startsWith("#open=")) {
      tell("open", location.hash.slice("#open=".length));
      history.replaceState(null, "", location.pathname + location.search);
    }
  }

  const hear = (message) => {
    if (message.parts) {
      changed = true;
      kept.keep(page, questions ? null : item(), message);
    } else if ("imported" in message) {
      if (message.imported) kept.earlier.settle();
      if (kept.bar) kept.bar.restored(false, message.problems);
      else say(message.problems.join(" "));
    } else if (isShelf && !kept.bar && kept.earlier.isNew() && kept.earlier.work().length) {
      say(["This browser has work from the earlier, separate dashboards.", ...message.problems].join(" "), { "Import it": takeEarlier });
    } else if (kept.bar) kept.bar.restored(message.restored, message.problems);
    else if ((message.restored && !questions) || message.problems.length) say([message.restored ? "Your earlier work was restored." : "", ...message.problems].join(" "), clearing);
  };
  const follow = () => questions && !kept.course.unsaved && tell("learn", kept.course.read());
  const cleared = () => {
    say("");
    if (kept.bar) return;
    if (questions) tell("learn", { name: "" });
    else tell("restore", null);
  };
  // A notebook has no bar, so the warning stands above the panel that was changed.
  let changed = false, warned = "";
  const warn = () => !kept.bar && changed && warned !== kept.warning(page) && say((warned = kept.warning(page)));
  const sight = new IntersectionObserver((seen) => {
    if (!seen.some((entry) => entry.isIntersecting)) return;
    sight.disconnect();
    tell("build");
  }, { rootMargin: "100% 0px" });

  // The view is put into the page only after this returns, and its place there is part of its name.
  let waiting;
  (function whenPlaced() {
    if (!el.isConnected) return (waiting = setTimeout(whenPlaced, 10));
    begin();
    if (model.get("first")) tell("build");
    else sight.observe(el.closest("[data-cell]") ?? el);
  })();

  model.on("msg:custom", hear);
  const listeners = Object.entries({ course: follow, cleared, change: warn });
  for (const each of listeners) kept.events.addEventListener(...each);
  return () => {
    clearTimeout(waiting);
    sight.disconnect();
    model.off("msg:custom", hear);
    for (const each of listeners) kept.events.removeEventListener(...each);
  };
}
