// Ends the page's kernel with its tab, and says so when the kernel or the server has gone.
(() => {
  const { baseUrl, kernelId, federated_extensions } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  if (!kernelId) return;

  // Without this cookie the server refuses to end the kernel.
  const xsrf = () => document.cookie.match(/(?:^|; )_xsrf=([^;]*)/)?.[1];
  if (!xsrf()) document.cookie = `_xsrf=${crypto.getRandomValues(new Uint32Array(4)).reduce((text, n) => text + n.toString(16).padStart(8, "0"), "")}; path=${baseUrl}; SameSite=Lax`;

  // Voila listens for beforeunload, too late for a quick reader, and phones do not send it.
  addEventListener("beforeunload", (event) => event.stopImmediatePropagation());
  addEventListener("pagehide", () => navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, new URLSearchParams({ _xsrf: xsrf() })));
  // Back may bring the page out of memory, without the kernel that it ended.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  if (!federated_extensions.length) return;

  const ENDED = "The calculation behind this page has stopped, so its numbers no longer follow the inputs. Reload the page to go on with the work that this browser has kept.";
  const AWAY = "This page cannot reach the relnb server, so its numbers no longer follow the inputs. It will carry on if the connection comes back.";
  const notice = Object.assign(document.createElement("div"), { id: "rn-lost" });
  notice.innerHTML = '<p role="alert"></p><button type="button">Reload the page</button>';
  notice.lastChild.onclick = () => location.reload();

  function say(text) {
    if ([ENDED, text].includes(notice.firstChild.textContent)) return;
    notice.firstChild.textContent = text;
    document.body.classList.toggle("rn-stale", Boolean(text));
    if (text) document.body.append(notice);
    else notice.remove();
  }

  let kernel;
  async function check() {
    if (!kernel) {
      kernel = window.jupyterapp?.widgetManager?.kernel;
      // Under a Jupyter server a dead kernel restarts: it answers, but has lost its widgets.
      kernel?.statusChanged.connect((_, status) => /restarting|dead/.test(status) && say(ENDED));
    }
    const options = { headers: { "X-XSRFToken": xsrf() }, cache: "no-store", signal: AbortSignal.timeout(20000) };
    const reply = await fetch(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`, options).catch(() => null);
    if ([403, 404].includes(reply?.status)) return say(ENDED);
    say(reply?.ok ? "" : AWAY);
    // Jupyter's own attempts give up after about two minutes.
    if (reply?.ok && kernel?.connectionStatus === "disconnected") kernel.reconnect().catch(() => {});
    setTimeout(check, kernel ? 3000 : 1000);
  }
  setTimeout(check, 1000);
})();
