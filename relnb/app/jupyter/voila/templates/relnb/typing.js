// Whether text is typed but not yet kept. It is kept when the kernel answers, and some boxes send it only when left.
window.relnbTyping ??= (() => {
  let typed = { time: -Infinity }, answered = 0, before;
  const onText = (kind, job) => document.addEventListener(kind, ({ target }) => target.matches?.(".relnb :is([type=text], textarea)") && job(target), true);
  const note = (target) => (typed = { target, time: performance.now(), changed: target.value !== before });
  onText("input", note);
  onText("focusout", (target) => target === typed.target && isTyping() && answered < typed.time && (typed.time = performance.now()));
  onText("focusin", (target) => {
    const isCell = target.closest(".rn-space"); // It opens with its first letter already in it.
    before = isCell ? undefined : target.value;
    if (isCell) note(target);
  });
  function isTyping() {
    const since = performance.now() - typed.time;
    return since < 300 || (typed.changed && answered < typed.time && (since < 3000 || document.activeElement === typed.target));
  }
  return { isTyping, answer: () => (answered = performance.now()) };
})();
