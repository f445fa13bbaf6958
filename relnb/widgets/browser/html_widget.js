// The browser's half of html_widget.py.

function paint(box, pictures = []) {
  while (box.children.length > pictures.length) box.lastChild.remove();
  pictures.forEach(({ about, source, readout }, i) => {
    const image = box.children[i] ?? box.appendChild(new Image());
    image.alt = about;
    image.src = source;
    [image.readout] = readout;
  });
}

function closeMenu(menu) {
  if (menu?.contains(document.activeElement)) menu.firstChild.focus();
  if (menu) menu.open = false;
}

function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// ipywidgets gives a slider no name, and its value would be read out as a stop's number.
function nameSliders(panel) {
  for (const handle of panel?.querySelectorAll(".noUi-handle") ?? []) {
    let box = handle.closest(".widget-slider").previousElementSibling;
    while (!box.querySelector("label")) box = box.previousElementSibling; // A linked value's origin stands between.
    handle.setAttribute("aria-label", `Slider: ${box.querySelector("label").textContent}`);
    handle.setAttribute("aria-valuetext", box.querySelector("input").value);
  }
}

// "Play" steps the slider above it from its start to its end, as fast as the answers come.
function addPlayer(panel) {
  let handle, timer;
  const key = (name) => handle?.dispatchEvent(new KeyboardEvent("keydown", { key: name, bubbles: true }));
  const atEnd = (end) => Number(handle.getAttribute("aria-valuenow")) === Number(handle.getAttribute(`aria-value${end}`));
  function click({ target }) {
    const playing = handle;
    handle = undefined;
    if (playing || !target.matches(".rn-play") || target.closest(".rn-panel") !== panel()) return;
    handle = target.previousElementSibling.querySelector(".noUi-handle");
    key(atEnd("min") ? "ArrowRight" : "Home");
  }
  document.addEventListener("click", click);
  return {
    next() {
      clearTimeout(timer);
      if (handle) timer = setTimeout(() => (handle && atEnd("max") ? (handle = undefined) : key("ArrowRight")), 220);
    },
    stop: () => document.removeEventListener("click", click),
  };
}

function drawHtml(model, el) {
  const [above, pictures, below, problem] = [0, 1, 2, 3].map(() => el.appendChild(document.createElement("div")));
  el.classList.add("relnb", "rn-pane");
  pictures.className = "rn-pictures";
  problem.className = "rn-error";
  problem.setAttribute("role", "alert");
  const tell = (kind, ...values) => model.send({ kind, values });
  const panel = () => el.closest(".rn-panel, .rn-screen");
  const choose = (control) => {
    (control.sent ??= []).push(control.value);
    tell("choose", control.dataset.key, control.type === "checkbox" ? control.checked : control.value);
  };

  // A reader who reaches for a panel does not want to predict first.
  const touch = ({ target }) => panel()?.contains(target) && panel().classList.add("rn-touched");
  for (const kind of ["pointerdown", "input", "keydown"]) document.addEventListener(kind, touch);

  const hideReadout = addReadout(pictures);
  const player = addPlayer(() => el.matches(".rn-panel > :last-child, .rn-panel > :last-child > *") && panel());

  const update = () => {
    hideReadout();
    player.next();
    const content = model.get("content");
    fill(above, content.above);
    paint(pictures, content.pictures);
    fill(below, content.below);
    problem.textContent = "";
    setTimeout(fit);
    setTimeout(() => nameSliders(panel()), 100); // The boxes' new text comes a moment later.
  };
  const hear = (message, buffers) => {
    el.classList.remove("rn-busy");
    problem.textContent = message.problem ?? "";
    if (message.file) download(message.file, buffers[0]);
  };
  const upload = async (file) => {
    const problem = await sendFile(model, file);
    if (problem) hear({ problem });
    else el.classList.add("rn-busy");
  };

  let pressed;
  el.addEventListener("click", (event) => {
    const target = event.target.closest("button") ?? event.target;
    if (target.matches(".rn-menu button")) closeMenu(target.closest(".rn-menu"));
    if (!target.matches("button[data-key]")) return;
    // The second half of a double click must not press a button that has only just come under the pointer.
    if (event.detail > 1 && target.dataset.key !== pressed) return;
    el.classList.add("rn-busy");
    tell("press", (pressed = target.dataset.key));
    // Each tab of the suite has an address of its own, so that a reload returns to it.
    const tab = target.dataset.key.match(/^tab:(.+)/)?.[1];
    if (tab && document.body.dataset.page) history.replaceState(null, "", `${tab}.ipynb${location.search}`);
  });
  el.addEventListener("change", async ({ target }) => {
    if (target.type !== "file") return choose(target);
    const [file] = target.files;
    if (file) await upload(file).catch(() => hear({ problem: `${file.name} could not be read from your disk.` }));
    target.value = "";
    closeMenu(target.closest(".rn-menu"));
  });
  // At each letter, so that a reload finds it kept.
  el.addEventListener("input", ({ target }) => "live" in target.dataset && choose(target));
  const away = ({ target }) => el.querySelectorAll(".rn-menu[open]").forEach((menu) => menu.contains(target) || (menu.open = false));
  for (const kind of ["pointerdown", "focusin"]) document.addEventListener(kind, away);
  el.addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape") closeMenu(target.closest(".rn-menu"));
    if (key !== "Enter" || !target.dataset.enter) return;
    choose(target);
    tell("press", target.dataset.enter);
  });
  // JupyterLab would take Enter, Space and letters here as notebook commands.
  el.setAttribute("data-lm-suppress-shortcuts", "true");

  // A paste too large for one message goes the way of a file.
  const paste = (event) => {
    const text = event.clipboardData?.getData("text") ?? "";
    const ours = event.target.matches("textarea") && el.closest(".rn-card, .rn-panel")?.contains(event.target) && el.querySelector("[type=file]");
    if (text.length < PIECE || !ours) return;
    event.preventDefault();
    upload(new File([text], "the pasted text"));
  };
  document.addEventListener("paste", paste);

  // Pictures are drawn again for a narrow or a sharp screen, once they are in sight.
  let screen = "false,1,false", isSeen = false;
  const fit = () => {
    const now = [pictures.clientWidth < 500, devicePixelRatio > 1.2 ? 2 : 1, el.clientWidth > 1000 && el.matches(".rn-body")];
    if (!el.clientWidth || !isSeen || !pictures.children.length || String(now) === screen) return;
    screen = String(now);
    el.classList.toggle("rn-narrow", now[0]);
    tell("screen", ...now);
  };
  const sizes = new ResizeObserver(fit);
  const sight = new IntersectionObserver((seen) => {
    if ((isSeen ||= seen.some((entry) => entry.isIntersecting))) sizes.observe(el);
    if (panel()) controls.observe(panel(), { childList: true, subtree: true });
    nameSliders(panel());
  }, { rootMargin: "400px" });
  sight.observe(el);
  const controls = new MutationObserver(() => nameSliders(panel()));

  model.on("change:content", update);
  model.on("msg:custom", hear);
  update();
  const stop = () => {
    document.removeEventListener("paste", paste);
    for (const kind of ["pointerdown", "focusin"]) document.removeEventListener(kind, away);
    for (const kind of ["pointerdown", "input", "keydown"]) document.removeEventListener(kind, touch);
    player.stop();
    controls.disconnect();
    sizes.disconnect();
    sight.disconnect();
  };
  return { upload, stop };
}

const renderHtml = ({ model, el }) => drawHtml(model, el).stop;

