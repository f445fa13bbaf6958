// Tells the room what this browser's trainee has chosen and solved. No lesson waits for it, and nothing typed is sent.
(() => {
  const kept = window.relnbKept, ADDRESS = "/room-report", BATCH = 25;
  if (!kept?.bar) return;
  kept.bar.share("The instructor sees choices, slips and progress, but no name.");

  // A cookie, since it must outlast a fresh start, a change of name and the clearing of kept work.
  const code = document.cookie.match(/(?:^|; )relnb-browser=([0-9a-f]{32})/)?.[1]
    ?? crypto.getRandomValues(new Uint32Array(4)).reduce((text, n) => text + n.toString(16).padStart(8, "0"), "");
  document.cookie = `relnb-browser=${code}; path=/; max-age=${30 * 86400}; SameSite=Strict`;

  function facts() {
    // By its file, since its number changes with the course's order.
    const lesson = document.getElementById("rn-contents") && decodeURIComponent(location.pathname.split("/voila/render/")[1]);
    const found = lesson ? [["opened", lesson, ""]] : [];
    for (const [, { kind, exercise, choice, slip, outcome }] of kept.course.own()) {
      const isPrediction = ["prediction", "recall"].includes(kind);
      if (isPrediction && choice) found.push(["chose", exercise, choice]);
      if (isPrediction && ["solved", "wrong"].includes(outcome)) found.push(["judged", exercise, outcome]);
      if (!isPrediction && slip) found.push(["slip", exercise, slip]);
      if (!isPrediction && outcome === "solved") found.push(["solved", exercise, ""]);
    }
    return found.filter((fact) => fact.every((part) => typeof part === "string")).map((fact) => JSON.stringify(fact));
  }

  // A page that opens sends all that was kept, which fills the room again after a restart.
  const waiting = new Set(), seen = new Set();
  let busy = false;
  async function send() {
    busy = true;
    const batch = [...waiting].slice(0, BATCH);
    const options = { method: "POST", body: `[${batch}]`, keepalive: true, signal: AbortSignal.timeout(20000) };
    const reply = await fetch(ADDRESS, options).catch(() => null);
    const again = !reply || reply.status === 429 || reply.status >= 500;
    if (!again) batch.forEach((fact) => waiting.delete(fact));
    setTimeout(() => (waiting.size ? send() : (busy = false)), again ? 5000 : 250);
  }
  function look() {
    for (const fact of facts()) if (seen.size < seen.add(fact).size) waiting.add(fact);
    if (waiting.size && !busy) send();
  }
  kept.events.addEventListener("change", look);
  kept.events.addEventListener("cleared", () => {
    waiting.clear();
    fetch(ADDRESS, { method: "DELETE", keepalive: true }).catch(() => {});
  });
  look();
  if (!busy) send();
})();
