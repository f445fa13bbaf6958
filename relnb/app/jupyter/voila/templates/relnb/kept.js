// The user's work, kept in their own browser. docs/kept-work.md has the format.
// Each course has a store of its own. One JupyterLab can show the notebooks of several.
const keptFor = (key) => ((window.relnbStores ??= new Map()).get(key) ?? relnbStores.set(key, openStore(key)).get(key));
function openStore(courseKey) {
  const VERSION = 2, MOST_COPIES = 5, LARGE = 20000;
  // On a hub, every user has the same origin but a path of their own.
  const root = `relnb${courseKey && ":"}${courseKey} ${location.pathname.match(/^(.*?\/)(?:voila|lab|doc|notebooks|tree)(?:\/|$)/)?.[1] ?? "/"} `;
  const [COURSE, CLEARED] = [`${root}course`, `${root}cleared`];
  const events = new EventTarget();
  const troubles = new Set();
  const tell = (kind = "change") => events.dispatchEvent(new Event(kind));
  const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
  const isMap = (value) => value?.constructor === Object;
  const isEmpty = (items) => !Object.keys(items).length;

  function attempt(job, otherwise) {
    try {
      return job();
    } catch (error) {
      if (error.name !== "QuotaExceededError") troubles.add("forbidden");
      return otherwise;
    }
  }
  const get = (where, key) => attempt(() => window[where].getItem(key), null);
  const put = (where, key, value) => attempt(() => !window[where].setItem(key, JSON.stringify(value)), false);
  const drop = (where, key) => attempt(() => window[where].removeItem(key));
  const keys = (where, start) => attempt(() => Object.keys(window[where]).filter((key) => key.startsWith(start)), []);
  if (!put("localStorage", `${root}probe`, 1) && !keys("localStorage", "").length) troubles.add("forbidden");
  drop("localStorage", `${root}probe`);

  // What a newer relnb has kept is left as it is.
  function read(where, key) {
    const text = get(where, key);
    if (text === null) return null;
    let record;
    try {
      record = JSON.parse(text);
    } catch {}
    if (record?.version <= VERSION && isMap(record.items)) return record;
    troubles.add(record?.version > VERSION ? "newer" : "damaged");
    if (!(record?.version > VERSION)) drop(where, key);
    return null;
  }

  // A tab that was away when everything was cleared still holds its own copies.
  let cleared = get("localStorage", CLEARED);
  for (const key of keys("sessionStorage", root)) {
    const own = read("sessionStorage", key);
    if (own && own.cleared !== cleared) drop("sessionStorage", key);
  }

  // A tab has its own copy, which outlives a reload. A new tab starts from the copy that was changed last.
  // That may be an empty one, so that a page that was cleared does not open on older work.
  class Page {
    constructor(name) {
      this.key = `${root}page ${name} `;
      const own = read("sessionStorage", this.key);
      this.adopt(own ?? this.copies()[0]);
      Object.assign(this, { undo: own?.undo, unsaved: false, questions: new Set() });
      if (own?.inTabOnly || this.needsRescue) this.write();
      else if (!own && !isEmpty(this.items)) this.writeInTab();
    }

    adopt(record) {
      const { copy = newId(), stamp, time, items = {} } = record ?? {};
      Object.assign(this, { copy, stamp, time, items });
    }

    copies() {
      const found = keys("localStorage", this.key).map((key) => read("localStorage", key));
      return found.filter(Boolean).sort((a, b) => b.time - a.time);
    }

    others() {
      const seen = new Set([JSON.stringify(this.items), "{}"]);
      return this.copies().filter(({ items }) => seen.size < seen.add(JSON.stringify(items)).size);
    }

    // `parts` holds those that changed, and `names` all that there now are.
    keep(item, parts, names) {
      const all = { ...this.items[item], ...parts };
      this.items[item] = Object.fromEntries(names.map((name) => [name, all[name]]));
      if (!names.length) delete this.items[item];
      this.time = Date.now();
      this.touch();
    }

    // New work takes away the offer to undo a fresh start.
    touch() {
      this.undo = undefined;
      this.timer ??= setTimeout(() => this.write(), 200);
    }

    // Whether another tab has changed or removed the copy that this one was using.
    get overtaken() {
      return Boolean(this.stamp) && read("localStorage", this.key + this.copy)?.stamp !== this.stamp;
    }

    // Whether this tab now shows work that no copy holds.
    get needsRescue() {
      const mine = JSON.stringify(this.items);
      return this.overtaken && mine !== "{}" && !this.copies().some(({ items }) => JSON.stringify(items) === mine);
    }

    write() {
      if (cleared !== get("localStorage", CLEARED)) return forget(); // This tab slept through it.
      clearTimeout(this.timer);
      this.timer = undefined;
      if (this.overtaken) this.copy = newId();
      this.stamp = newId();
      const lasting = this.store(this.record) || isEmpty(this.items);
      const inTab = this.writeInTab(!lasting);
      const tooLarge = Object.values(this.items).some((parts) => Object.values(parts).includes(null));
      this.unsaved = isEmpty(this.items) ? false : tooLarge ? "large" : !(lasting && inTab) && "full";
      tell();
    }

    get record() {
      return { version: VERSION, copy: this.copy, stamp: this.stamp, time: this.time ?? 0, items: this.items };
    }

    writeInTab(inTabOnly = false) {
      return putOrShrink("sessionStorage", this.key, { ...this.record, undo: this.undo, inTabOnly, cleared });
    }

    // The latest copies stay. An older one is not put back, or open tabs would push each other's out for ever.
    store(record) {
      const all = [record, ...this.copies().filter(({ copy }) => copy !== record.copy)].sort((a, b) => b.time - a.time);
      const staying = all.filter(({ items }, at) => !at || !isEmpty(items)).slice(0, MOST_COPIES);
      for (const old of all) if (!staying.includes(old)) drop("localStorage", this.key + old.copy);
      return staying.includes(record) && putOrShrink("localStorage", this.key + record.copy, record);
    }

    // These three are followed by a reload.
    switchTo(record) {
      if (this.timer || this.needsRescue) this.write();
      this.adopt({ ...record, time: Date.now() });
      this.write();
    }

    startAfresh() {
      const items = isEmpty(this.items) ? (this.undo?.items ?? {}) : this.items;
      const undo = { items, course: { ...course.remove(this.questions), ...this.undo?.course } };
      if (!isEmpty(undo.items) || !isEmpty(undo.course)) this.undo = undo;
      Object.assign(this, { items: {}, time: Date.now() });
      this.write();
    }

    undoAfresh() {
      course.write({ ...this.undo.course, ...course.read() });
      if (!isEmpty(this.items)) this.adopt(); // Another copy is on show, and it stays as it is.
      Object.assign(this, { items: this.undo.items, time: Date.now(), undo: undefined });
      this.write();
    }
  }

  // A part that does not fit is kept as null, so that an older one never comes back in its place.
  function putOrShrink(where, key, record) {
    if (put(where, key, record)) return true;
    const small = (parts) => Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, JSON.stringify(part).length > LARGE ? null : part]));
    const items = Object.fromEntries(Object.entries(record.items).map(([item, parts]) => [item, small(parts)]));
    if (!put(where, key, { ...record, items, undo: undefined })) drop(where, key);
    return false;
  }

  const hasAttempts = (items) => Object.keys(items).some((key) => key !== "name");

  // One record for all lessons. Each write changes only its own entries, so tabs add to each other's.
  const course = {
    unsaved: false,
    read: () => read("localStorage", COURSE)?.items ?? {},
    write(items) {
      const newer = get("localStorage", COURSE) !== null && !read("localStorage", COURSE);
      const kept = !newer && put("localStorage", COURSE, { version: VERSION, items });
      course.unsaved = !kept && (course.unsaved || hasAttempts(items));
      tell();
    },
    keep: (parts) => course.write({ ...course.read(), ...parts }),
    // The present trainee's attempts. Python alone knows which names are the same, and spells them alike.
    own() {
      const { name, ...attempts } = course.read();
      return Object.entries(attempts).filter(([, attempt]) => name && attempt?.name === name);
    },
    // An exercise whose answer was given away stays, or the same set would come back to be copied.
    remove(titles) {
      const isSpent = ({ kind = "exercise", outcome, shown }) => kind === "exercise" && (outcome === "wrong" || shown);
      const here = Object.fromEntries(course.own().filter(([, attempt]) => titles.has(attempt.exercise) && !isSpent(attempt)));
      if (!isEmpty(here)) course.write(Object.fromEntries(Object.entries(course.read()).filter(([key]) => !(key in here))));
      return here;
    },
  };

  const pages = new Map();
  function forget() {
    cleared = get("localStorage", CLEARED);
    for (const page of pages.values()) {
      clearTimeout(page.timer);
      Object.assign(page, { timer: undefined, undo: undefined, unsaved: false }).adopt();
    }
    course.unsaved = false;
    for (const key of keys("sessionStorage", root)) drop("sessionStorage", key);
    tell("cleared");
  }
  function clearEverything() {
    for (const key of keys("localStorage", root)) drop("localStorage", key);
    put("localStorage", CLEARED, newId());
    forget();
  }

  addEventListener("storage", ({ key, newValue }) => {
    if (key === CLEARED && newValue) return forget();
    if (key === COURSE) tell("course");
    // After a pause, since that tab may be about to say that everything was cleared, or a third to rescue the same.
    for (const page of pages.values()) {
      if (key?.startsWith(page.key)) setTimeout(() => (page.needsRescue ? page.write() : tell()), 100 + 100 * Math.random());
    }
  });
  const flush = () => [...pages.values()].forEach((page) => page.timer && page.write());
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);

  // `message` is a keeper's. With no `item`, it is for the record of the course.
  function keep(page, item, { parts, names }) {
    window.relnbTyping.answer();
    if (page.closed) return; // A late answer belongs to the work that was just put away.
    if (item) return page.keep(item, parts, names);
    course.keep(parts);
    if (page.undo && hasAttempts(parts)) page.touch();
  }

  const UNSAVED = {
    large: "Your work is too large to keep in this browser. Save a study before you leave this page.",
    full: "This browser has no room for one more copy of your work. Save a study or your record before you leave this page.",
  };
  const warning = (page) => (page.unsaved || course.unsaved ? UNSAVED[page.unsaved || "full"] : "");
  const buttons = (jobs) => Object.entries(jobs).map(([textContent, onclick]) => Object.assign(document.createElement("button"), { type: "button", textContent, onclick }));
  const clearingQuestion = (no) => [
    "This removes every table, input, name and solved exercise that relnb has kept in this browser for these pages. It cannot be undone.",
    { "Yes, clear everything": clearEverything, "No, keep my work": no },
  ];

  // What the four dashboards kept while each was a page of its own: the latest copy of each, then the older ones.
  function earlierWork() {
    const copies = {};
    for (const key of keys("localStorage", `${root}page `)) {
      const tab = key.match(/dashboards\/(failure-rate|life-data|burn-in|qualification-plan)\.ipynb /)?.[1];
      const record = tab && read("localStorage", key), parts = record && record.items["cell-01 dashboard 1"];
      if (parts) (copies[tab] ??= []).push({ time: record.time, parts });
    }
    const products = [];
    for (const [tab, found] of Object.entries(copies)) {
      found.sort((a, b) => b.time - a.time).forEach(({ parts }, at) => ((products[at] ??= {})[tab] = parts));
    }
    return products;
  }
  const IMPORTED = `${root}imported`;
  const earlier = { work: earlierWork, isNew: () => !get("localStorage", IMPORTED), settle: () => put("localStorage", IMPORTED, 1) };

  const page = (name) => pages.get(name) ?? pages.set(name, new Page(name)).get(name);
  return { visit: newId(), page, earlier, course, troubles, events, tell, flush, keep, warning, buttons, clearingQuestion };
}
