// An answer can come at any moment. A click, a choice of file or typing that has begun must outlast it.
const CONTROLS = "a, button, input, select, summary, textarea";
const isTextBox = (control) => control?.matches("input[type=text], textarea");

// New HTML keeps the folds that were open, and the focus.
function fill(box, html = "") {
  if (box.html === html) return;
  const title = (fold) => fold.dataset.fold ?? fold.firstChild.textContent;
  const open = new Set([...box.querySelectorAll("details[open]")].map(title));
  const focus = box.contains(document.activeElement) ? document.activeElement : null;
  const typing = noteTyping(focus);
  const fresh = document.createElement("template");
  fresh.innerHTML = box.html = html;
  renewChildren(box, fresh.content);
  if (typing) focus.onchange = null;
  for (const fold of box.querySelectorAll("details")) fold.open ||= open.has(title(fold));
  const same = focus?.isConnected ? focus : [...box.querySelectorAll("[data-key]")].find((c) => c.dataset.key === focus?.dataset.key);
  if (!same) return;
  same.focus({ preventScroll: true });
  if (typing && isTextBox(same)) goOnTyping(same, typing);
}

function noteTyping(box) {
  if (!isTextBox(box)) return null;
  box.onchange = (event) => event.stopPropagation(); // Its removal would send half-typed text.
  const caret = [box.selectionStart, box.selectionEnd, box.selectionDirection];
  return { text: box.value, caret, known: [box.defaultValue, ...(box.sent ?? [])] };
}

// The user may be ahead of the kernel, so text that only repeats what the box held or sent gives way to theirs.
function goOnTyping(box, { text, caret, known }) {
  if (box.value !== text && known.includes(box.value) && document.hasFocus()) {
    box.sent = known;
    box.select();
    document.execCommand("insertText", false, text); // Unlike a new value, this is sent when the box is left.
  }
  box.setSelectionRange(...(box.value === text ? caret : [box.value.length, box.value.length]));
}

function controlsIn(node) {
  const name = (control) => control.dataset.key ?? control.parentNode.dataset?.fold ?? control.textContent;
  const controls = node.matches?.(CONTROLS) ? [node] : [...(node.querySelectorAll?.(CONTROLS) ?? [])];
  return controls.map((control) => `${control.type} ${name(control)} ${control.type === "radio" ? control.value : ""}`);
}

// As innerHTML does, but a control that is still there stays the same element.
function renewChildren(parent, fresh) {
  const left = new Map([...parent.childNodes].map((node) => [node, new Set(controlsIn(node))]));
  const children = [...fresh.childNodes].map((node) => {
    const names = controlsIn(node);
    const isLike = ([old, held]) => old.nodeName === node.nodeName && (names.length ? names.some((name) => held.has(name)) : old.isEqualNode(node));
    const [old] = [...left].find(isLike) ?? [node];
    if (left.delete(old) && names.length) renew(old, node);
    return old;
  });
  for (const node of left.keys()) node.remove();
  children.forEach((node, at) => parent.childNodes[at] === node || parent.insertBefore(node, parent.childNodes[at] ?? null));
}

function renew(old, fresh) {
  const { value, checked } = fresh;
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  renewChildren(old, fresh);
  old.sent = [];
  if (old.matches("[type=checkbox], [type=radio]")) old.checked = checked;
  else if ((isTextBox(old) || old.matches("select")) && old.value !== value) old.value = value;
}

// ipywidgets makes all the widgets after a new one again, so the focus goes on to the input of the same name.
function followFocus({ target }) {
  const panel = target.closest?.(".rn-inputs")?.closest(".rn-panel, .rn-screen");
  if (!panel) return;
  const nameOf = (control) => control.labels?.[0]?.textContent ?? control.textContent;
  const name = nameOf(target), over = new AbortController();
  const changes = new MutationObserver(() => {
    const twins = target.isConnected ? [] : [...panel.querySelectorAll(`.rn-inputs ${target.localName}`)].filter((c) => nameOf(c) === name);
    if (twins.length !== 1) return;
    twins[0].focus({ preventScroll: true });
    if (isTextBox(target)) twins[0].setSelectionRange(target.selectionStart, target.selectionEnd, target.selectionDirection);
  });
  changes.observe(panel, { childList: true, subtree: true });
  over.signal.onabort = () => changes.disconnect();
  const leave = (event) => target.contains(event.target) || over.abort();
  for (const kind of ["pointerdown", "focusin"]) document.addEventListener(kind, leave, { signal: over.signal, capture: true });
}
document.addEventListener("focusin", (window.relnbFollowFocus ??= followFocus)); // Once, however often this file loads.
