// The user's work, kept in their own browser. docs/kept-work.md has the format.
window.relnbKept ??= (() => {
  const VERSION = 1, MOST_COPIES = 5, LARGE = 20000;
  // On a hub, every user has the same origin but a path of their own.
  const root = `relnb ${location.pathname.match(/^(.*?\/)(?:voila|lab|doc|notebooks|tree)(?:\/|$)/)?.[1] ?? "/"} `;
  const [COURSE, CLEARED] = [`${root}course`, `${root}cleared`];
  const events = new EventTarget();
  const troubles = new Set();
  const tell = (kind = "change") => events.dispatchEvent(new Event(kind));
  const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
  const isMap = (value) => value?.constructor === Object;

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
    if (record?.version === VERSION && isMap(record.items)) return record;
    troubles.add(record?.version > VERSION ? "newer" : "damaged");
    if (!(record?.version > VERSION)) drop(where, key);
    return null;
  }

  // A tab has its own copy, which outlives a reload. A new tab starts from the copy that was changed last.
  class Page {
    constructor(name) {
      this.key = `${root}page ${name} `;
      const own = read("sessionStorage", this.key);
      const fresh = own?.cleared === get("localStorage", CLEARED);
      this.adopt((fresh && own) || this.copies()[0]);
      this.undo = fresh ? own.undo : undefined;
      this.unsaved = false;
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
      const mine = JSON.stringify(this.items);
      return this.copies().filter((record) => JSON.stringify(record.items) !== mine);
    }

    // `parts` holds those that changed, and `names` all that there now are.
    keep(item, parts, names) {
      const all = { ...this.items[item], ...parts };
      this.items[item] = Object.fromEntries(names.map((name) => [name, all[name]]));
      if (!names.length) delete this.items[item];
      this.time = Date.now();
      this.undo = undefined;
      this.changed = true;
      this.timer ??= setTimeout(() => this.write(), 200);
    }

    // Whether another tab has changed or removed the copy that this one was using.
    get overtaken() {
      return Boolean(this.stamp) && read("localStorage", this.key + this.copy)?.stamp !== this.stamp;
    }

    write(more = {}) {
      clearTimeout(this.timer);
      this.timer = undefined;
      if (this.overtaken) this.copy = newId();
      const empty = !Object.keys(this.items).length;
      this.stamp = empty ? undefined : newId();
      const record = { version: VERSION, copy: this.copy, stamp: this.stamp, time: this.time, items: this.items };
      if (empty) drop("localStorage", this.key + this.copy);
      const lasting = empty || putOrShrink("localStorage", this.key + this.copy, record);
      const inTab = putOrShrink("sessionStorage", this.key, { ...record, ...more, cleared: get("localStorage", CLEARED) });
      for (const old of this.copies().slice(MOST_COPIES)) drop("localStorage", this.key + old.copy);
      this.unsaved = !empty && (!lasting || !inTab || Object.values(this.items).some((parts) => Object.values(parts).includes(null)));
      tell();
    }

    // These three are followed by a reload.
    switchTo(record) {
      if (this.timer || this.overtaken) this.write();
      this.adopt(record);
      this.write();
    }

    startAfresh() {
      const undo = { items: this.items, course: course.remove(this.lesson) };
      for (const record of this.copies()) drop("localStorage", this.key + record.copy);
      this.adopt();
      this.write({ undo });
    }

    undoAfresh() {
      course.keep(this.undo.course);
      Object.assign(this, { items: this.undo.items, time: Date.now() });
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

  // One record for all lessons. Each write changes only its own entries, so tabs add to each other's.
  const course = {
    unsaved: false,
    read: () => read("localStorage", COURSE)?.items ?? {},
    write(items) {
      const newer = get("localStorage", COURSE) !== null && !read("localStorage", COURSE);
      const kept = !newer && put("localStorage", COURSE, { version: VERSION, items });
      course.unsaved = !kept && Object.keys(items).some((key) => key !== "name");
      tell();
    },
    keep: (parts) => course.write({ ...course.read(), ...parts }),
    remove(lesson) {
      const entries = Object.entries(course.read());
      const here = ([, attempt]) => lesson && attempt?.lesson === lesson;
      if (entries.some(here)) course.write(Object.fromEntries(entries.filter((entry) => !here(entry))));
      return Object.fromEntries(entries.filter(here));
    },
  };

  const pages = new Map();
  function forget() {
    for (const page of pages.values()) {
      clearTimeout(page.timer);
      Object.assign(page, { timer: undefined, unsaved: false }).adopt();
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
    // After a pause, since the same tab may be about to say that everything was cleared.
    for (const page of pages.values()) {
      if (key?.startsWith(page.key)) setTimeout(() => (page.changed && page.overtaken ? page.write() : tell()), 100);
    }
  });
  const flush = () => [...pages.values()].forEach((page) => page.timer && page.write());
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);

  const page = (name) => pages.get(name) ?? pages.set(name, new Page(name)).get(name);
  return { page, course, troubles, events, tell, flush, clearEverything };
})();
