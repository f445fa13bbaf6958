// The browser's half of grid.py. Only the rows in sight are in the page.
const ROW = 23;
const TICK = -1; // the column of ticks
const TALLEST = 8e6; // Browsers cannot scroll much further than this many pixels.
const PEN = document.createElement("canvas").getContext("2d"), WIDTHS = new Map();

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function withMark(cell, mark) {
  if (mark) {
    cell.classList.add(mark[0] ? "rn-wrong" : "rn-doubt");
    cell.title = mark[1];
  }
  return cell;
}

class Grid {
  constructor(model, upload) {
    Object.assign(this, { model, upload, cursor: [1, 0], anchor: [1, 0], spare: 0, editing: null, asked: null });
    this.id = `rn-grid-${Math.random().toString(36).slice(2)}`;
    this.head = element("thead");
    this.body = element("tbody");
    this.table = element("table", { role: "grid", tabIndex: 0 }, this.head, this.body);
    this.editor = element("input", { type: "text", hidden: true, ariaLabel: "The cell that you are editing" });
    this.space = element("div", { className: "rn-space" }, this.table, this.editor);
    this.box = element("div", { className: "rn-grid" }, this.space);
    this.status = element("p", { className: "rn-help rn-status", ariaLive: "polite" });
    this.listen();
  }

  get sheet() { return this.model.get("cells"); }
  get height() { return Math.max(this.sheet.height, this.cursor[0]) + 1; } // An empty row waits at the foot.
  get width() { return Math.max(this.sheet.columns.length + this.spare, 2); }
  get range() {
    const [rows, columns] = [0, 1].map((i) => [this.cursor[i], this.anchor[i]].sort((a, b) => a - b));
    return { top: rows[0], bottom: rows[1], left: Math.max(columns[0], 0), right: columns[1] };
  }
  get inSight() { return Math.max(1, Math.floor((this.box.clientHeight - this.head.offsetHeight) / ROW)); }
  // In a very long table a pixel of scrolling stands for more than a pixel of rows.
  get stride() { return Math.min(ROW, TALLEST / this.height); }
  get first() { return Math.max(0, Math.min(Math.floor(this.box.scrollTop / this.stride + 1e-6), this.height - 1)); }

  tell(kind, ...values) { this.model.send({ kind, values }); }
  row(at) { return at < this.sheet.height ? this.sheet.rows[at - this.sheet.start] : { cells: [], marks: {} }; }
  cell(row, column) { return this.body.querySelector(`[id="${this.id}-${row}-${column}"]`); }

  update() {
    const { version, reveal, columns } = this.sheet;
    this.asked = null;
    if (version !== this.version) {
      this.version = version;
      this.spare = this.sheet.new || this.columns !== columns.length ? 0 : this.spare;
      this.columns = columns.length;
      if (this.sheet.new) this.finish(false);
      const row = this.sheet.new ? Math.min(Math.max(reveal, 1), this.sheet.height) : Math.min(this.cursor[0], this.sheet.height + 1);
      const cursor = [row, this.sheet.new ? 0 : Math.min(this.cursor[1], this.width - 1)];
      if (this.sheet.new || String(cursor) !== String(this.cursor)) this.anchor = this.cursor = cursor;
      this.drawHead();
      this.draw();
      const busy = this.box.contains(document.activeElement) && !this.sheet.new;
      if (reveal !== null && !busy) this.reveal(reveal);
    }
    this.draw();
  }

  drawHead() {
    const focused = this.head.contains(document.activeElement) ? document.activeElement.parentNode.cellIndex : -1;
    const made = (isTight) => Array.from({ length: this.width }, (_, at) => this.roleCell(this.sheet.columns[at] ?? {}, at, isTight));
    const total = (cells) => cells.reduce((sum, cell) => sum + parseInt(cell.style.width), 64);
    // Where room is short, a header may be cut, since the role above it says what the column is.
    const cells = total(made(false)) > this.box.clientWidth ? made(true) : made(false);
    const use = element("th", { className: "rn-tick", role: "columnheader" }, "Use");
    this.head.replaceChildren(element("tr", {}, use, ...cells, element("th", { className: "rn-why" }, "Why a row is left out")));
    this.table.ariaLabel = this.sheet.label;
    this.space.style.setProperty("--rn-columns", `${total(cells)}px`);
    this.head.rows[0].cells[focused]?.querySelector("select")?.focus({ preventScroll: true });
  }

  // Wide enough for the first cells, and for the role on two lines.
  widthOf(column, label, isTight) {
    this.font ||= getComputedStyle(this.box).fontFamily;
    const measure = (text, weight) => {
      const key = `${weight} ${this.font} ${text}`;
      if (!WIDTHS.has(key)) {
        PEN.font = `${weight} 12.5px ${this.font || "sans-serif"}`;
        WIDTHS.set(key, PEN.measureText(text).width);
      }
      return WIDTHS.get(key);
    };
    const rows = this.sheet.rows.filter((row) => row.cells.filter(Boolean).length > 1 || this.sheet.columns.length < 2);
    const cells = rows.filter((row) => !isTight || !label || row.state !== "header").map((row) => measure(this.text(row, column), row.state === "header" ? 600 : 400) + 17);
    const role = Math.max(...label.split(" ").map((word) => measure(word, 400)), isTight ? 0 : 0.55 * measure(label, 400)) * 0.92 + 24;
    return Math.ceil(Math.min(Math.max(...cells, role, isTight ? 50 : 70), 280));
  }

  text(row, column) {
    const about = this.sheet.columns[column] ?? {};
    return (row.state === "header" && about.name === row.cells[column] && about.heading) || (row.cells[column] ?? "");
  }

  // The menu lies unseen over its label, which can wrap as a menu's own text cannot.
  roleCell({ name, role, chosen, reason, mark }, at, isTight) {
    const options = [["", chosen ? "Let relnb decide" : "Not known"], ...this.sheet.roles];
    const label = name === undefined ? "" : options.find(([key]) => key === role)?.[1] ?? "Not known";
    const cell = element("th", { className: reason ? "rn-unused" : "", title: reason ?? "" }, element("span", {}, label));
    cell.style.width = `${this.widthOf(at, label, isTight)}px`;
    if (name !== undefined) {
      const menu = element("select", { ariaLabel: `What the column “${name}” holds` });
      menu.append(...options.map(([value, text]) => new Option(text, value, false, value === role)));
      menu.onchange = (event) => {
        event.stopPropagation();
        // A choice for one of several selected columns holds for them all.
        const { left, right } = this.range;
        const others = left <= at && at <= right ? this.sheet.columns.slice(left, right + 1) : [];
        this.tell("role", name, menu.value, ...others.map((column) => column.name).filter(Boolean));
      };
      cell.append(menu);
    }
    return withMark(cell, mark);
  }

  draw() {
    const first = this.first;
    const last = Math.min(first + Math.max(this.inSight, 10) + 2, this.height);
    const rows = Array.from({ length: last - first }, (_, i) => this.drawRow(first + i));
    const top = this.stride < ROW ? this.box.scrollTop : first * ROW;
    const gap = element("tr", { ariaHidden: "true" }, element("td", { colSpan: this.width + 2, className: "rn-gap" }));
    gap.style.height = `${top}px`;
    this.body.replaceChildren(gap, ...rows);
    const reasons = this.sheet.rows.some((row) => row.reason);
    this.table.classList.toggle("rn-reasons", reasons);
    const beyond = this.stride < ROW ? this.inSight * (ROW - this.stride) : 0;
    this.space.style.height = `${this.height * this.stride + beyond + this.head.offsetHeight + 1}px`;
    this.table.ariaRowCount = this.height + 1;
    const active = this.cell(...this.cursor);
    if (active) this.table.setAttribute("aria-activedescendant", active.id);
    else this.table.removeAttribute("aria-activedescendant");
    this.explain();
    this.placeEditor();
    this.fetch(first, last);
  }

  drawRow(at) {
    const row = this.row(at) ?? { cells: [], marks: {}, waiting: true };
    const { top, bottom, left, right } = this.range;
    const gutter = element("td", { className: "rn-tick", id: `${this.id}-${at}-${TICK}` }, element("span", {}, `${row.line ?? ""}`));
    if (row.state === "data") {
      const ariaLabel = `Use line ${row.line}`;
      gutter.append(element("input", { type: "checkbox", checked: !row.reason, tabIndex: -1, ariaLabel }));
    }
    const lone = row.state === "aside" || row.reason ? row.cells.filter(Boolean).length === 1 && row.cells[0] : false;
    const cells = Array.from({ length: this.width }, (_, column) => {
      const about = this.sheet.columns[column] ?? {};
      const text = this.text(row, column);
      const cell = element("td", { id: `${this.id}-${at}-${column}` }, text);
      cell.classList.toggle("rn-unused", Boolean(about.reason));
      cell.classList.toggle("rn-spills", Boolean(lone) && !column);
      cell.ariaSelected = at >= top && at <= bottom && column >= left && column <= right;
      if (text.length > 30 || row.state === "header") cell.title = text;
      return withMark(cell, row.marks[column]);
    });
    const why = element("td", { className: "rn-why" }, row.reason ?? "");
    const made = element("tr", { ariaRowIndex: at + 2 }, gutter, ...cells, why);
    made.classList.toggle("rn-left-out", Boolean(row.reason));
    made.classList.toggle("rn-header", row.state === "header");
    made.title = row.reason ?? "";
    made.dataset.row = at;
    if (at === this.cursor[0]) made.cells[this.cursor[1] + 1]?.classList.add("rn-cursor");
    return withMark(made, row.marks.row);
  }

  // What a pointer would show is said in a line too, for the keyboard and for touch.
  explain() {
    const [at, column] = this.cursor;
    const row = this.row(at);
    const about = this.sheet.columns[column] ?? {};
    const ofColumn = about.mark?.[1] ?? (about.reason && `This column is not used. ${about.reason}`);
    const text = row?.marks[column]?.[1] ?? row?.marks.row?.[1] ?? (row?.reason || ofColumn || "");
    const shown = this.box.contains(document.activeElement) ? text : "";
    if (this.status.textContent !== shown) this.status.textContent = shown;
  }

  fetch(first, last) {
    const { start, rows, height } = this.sheet;
    const missing = first < start || Math.min(last, height) > start + rows.length;
    if (missing && this.asked === null && this.box.clientHeight && this.wanted !== `${this.version} ${first}`) {
      this.wanted = `${this.version} ${first}`; // Asked once: another view of this widget may want other rows.
      this.asked = first;
      this.tell("window", Math.max(0, first - 40));
    }
  }

  reveal(row) {
    if (row * this.stride < this.box.scrollTop) this.box.scrollTop = Math.ceil(row * this.stride);
    else if (row >= this.first + this.inSight) this.box.scrollTop = Math.ceil((row - this.inSight + 1) * this.stride);
  }

  move(row, column, extend = false) {
    const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
    this.cursor = [clamp(row, 0, this.height - 1), clamp(column, TICK, this.width - 1)];
    if (!extend) this.anchor = this.cursor;
    this.draw();
    this.reveal(this.cursor[0]);
    this.draw();
    const cell = this.cell(...this.cursor);
    if (!cell || this.cursor[1] === TICK) return;
    const least = cell.offsetLeft + cell.offsetWidth - this.box.clientWidth;
    this.box.scrollLeft = Math.min(Math.max(this.box.scrollLeft, least), cell.offsetLeft - this.head.rows[0].cells[0].offsetWidth);
  }

  edit(typed) {
    const [row, column] = this.cursor;
    if (column === TICK || (typed === undefined && !this.row(row))) return;
    this.move(row, column);
    this.editing = this.cursor;
    this.editor.hidden = false;
    this.editor.value = typed ?? this.text(this.row(row), column);
    this.replacing = typed !== undefined;
    this.placeEditor();
    this.editor.focus({ preventScroll: true });
  }

  placeEditor() {
    const cell = this.editing && this.cell(...this.editing);
    if (!cell) return;
    const [own, space] = [cell, this.space].map((part) => part.getBoundingClientRect());
    const place = { left: own.left - space.left, top: own.top - space.top, width: own.width, height: ROW };
    for (const [name, value] of Object.entries(place)) this.editor.style[name] = `${value}px`;
  }

  finish(keep) {
    if (!this.editing) return;
    const [[row, column], text] = [this.editing, this.editor.value];
    const focused = document.activeElement === this.editor;
    this.editing = null;
    if (focused) this.table.focus({ preventScroll: true });
    this.editor.hidden = true;
    const shown = this.row(row);
    if (!keep || (shown && text === this.text(shown, column))) return;
    if (shown) shown.cells[column] = text; // It shows at once, and the kernel's account follows.
    this.tell("write", row, column, [[text]]);
    this.draw();
  }

  clear() {
    const { top, bottom, left, right } = this.range;
    if (right === TICK || top >= this.sheet.height) return;
    if (!left && right === this.width - 1 && bottom > top) return this.rows("delete");
    this.tell("write", top, left, Array(Math.min(bottom + 1, this.sheet.height) - top).fill(Array(right - left + 1).fill("")));
  }

  rows(action) {
    const { top, bottom } = this.range;
    setTimeout(() => this.table.focus({ preventScroll: true })); // After its menu has closed.
    if (action === "column") {
      this.spare += 1;
      this.drawHead();
      const header = this.sheet.rows.findLastIndex((row) => row.state === "header");
      return this.move(header < 0 ? 0 : header + this.sheet.start, this.width - 1);
    }
    if (top < this.sheet.height) this.tell("rows", action, top, bottom);
    this.move(action === "add" ? Math.min(bottom + 1, this.sheet.height) : top, action === "add" ? 0 : this.cursor[1]);
  }

  tick(row, whole) {
    const { top, bottom } = whole ? this.range : { top: row, bottom: row };
    const shown = this.row(row);
    if (shown?.state !== "data") return;
    this.tell("tick", top, bottom, Boolean(shown.reason));
    shown.reason = shown.reason ? "" : "You left this out."; // A second click may come before the kernel's account.
    this.draw();
  }

  copy(event) {
    const { top, bottom, left, right } = this.range;
    const rows = Array.from({ length: Math.min(bottom + 1, this.sheet.height) - top }, (_, i) => this.row(top + i));
    event.preventDefault();
    if (rows.includes(undefined)) {
      this.status.textContent = "That is too many rows to copy at once. Nothing was copied.";
      return false;
    }
    event.clipboardData.setData("text/plain", rows.map((row) => row.cells.slice(left, right + 1).join("\t")).join("\n"));
    return true;
  }

  paste(event, isWhole = false) {
    const text = event.clipboardData.getData("text");
    if (this.editing && !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    this.finish(false);
    const { top, left } = isWhole ? { top: -1, left: 0 } : this.range;
    // A paste too large for one message goes the way of a file.
    if (text.length >= PIECE) this.upload(new File([text], "the pasted text"));
    else if (text) this.tell("paste", top, left, text);
  }

  key(event) {
    const [row, column] = this.cursor;
    const { key, shiftKey } = event;
    const command = (event.ctrlKey || event.metaKey) && !event.altKey;
    const far = command ? Infinity : 1;
    const steps = {
      ArrowUp: [row - far, column],
      ArrowDown: [command ? this.sheet.height - 1 : row + 1, column],
      ArrowLeft: [row, command ? 0 : column - 1],
      ArrowRight: [row, column + far],
      PageUp: [row - this.inSight, column],
      PageDown: [row + this.inSight, column],
      Home: [command ? 0 : row, 0],
      End: [command ? this.sheet.height - 1 : row, Infinity],
    };
    const next = column + (shiftKey ? -1 : 1);
    const letter = key.toLowerCase();
    if (steps[key]) this.move(...steps[key], shiftKey);
    else if (key === "Tab" && next >= 0 && next < this.width) this.move(row, next); // At either end, Tab leaves the grid.
    else if (command && (letter === "z" || letter === "y")) this.tell("press", letter === "y" || shiftKey ? "redo" : "undo");
    else if (command && letter === "a") {
      [this.anchor, this.cursor] = [[this.sheet.height - 1, this.width - 1], [0, 0]];
      this.draw();
    } else if (key === " " || (key === "Enter" && column === TICK)) this.tick(row, true);
    else if (key === "Enter" || key === "F2") this.edit();
    else if (key === "Delete" || key === "Backspace") this.clear();
    else if (key.length === 1 && !command) this.edit(key);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  editorKey(event) {
    const [row, column] = this.cursor;
    const back = event.shiftKey ? -1 : 1;
    const wraps = column + back >= this.width;
    // As in a spreadsheet, Enter returns to the column in which a run of Tabs began.
    const from = this.tabbed?.to === String(this.cursor) ? this.tabbed.from : column;
    const steps = { Enter: [row + back, from], Tab: wraps ? [row + 1, 0] : [row, Math.max(column + back, 0)] };
    Object.assign(steps, { ArrowUp: [row - 1, column], ArrowDown: [row + 1, column], Escape: [row, column] });
    if (this.replacing) Object.assign(steps, { ArrowLeft: [row, Math.max(column - 1, 0)], ArrowRight: [row, column + 1] });
    event.stopPropagation();
    if (!steps[event.key] || event.isComposing) return;
    event.preventDefault();
    this.finish(event.key !== "Escape");
    this.cursor = steps[event.key][0] > row ? [row + 1, column] : this.cursor; // The foot grows with the cursor.
    this.move(...steps[event.key]);
    this.tabbed = event.key === "Tab" && !wraps ? { from, to: String(this.cursor) } : null;
  }

  point(event) {
    const cell = event.target.closest("tbody td[id]");
    return cell && [Number(cell.parentNode.dataset.row), cell.cellIndex - 1];
  }

  listen() {
    this.box.addEventListener("scroll", () => this.draw());
    this.table.addEventListener("keydown", (event) => event.target === this.table && this.key(event));
    this.table.addEventListener("focus", () => this.explain());
    this.table.addEventListener("blur", () => setTimeout(() => this.explain()));
    this.editor.addEventListener("keydown", (event) => this.editorKey(event));
    this.editor.addEventListener("change", (event) => event.stopPropagation());
    this.editor.addEventListener("blur", () => this.finish(true));
    this.body.addEventListener("mousedown", (event) => {
      const at = this.point(event);
      if (!at || event.button) return;
      event.preventDefault();
      this.finish(true);
      this.table.focus({ preventScroll: true });
      // To finish an edit draws the rows again, and a tick that is gone gets no click.
      if (event.target.type === "checkbox") return event.target.isConnected || this.tick(at[0], false);
      // Rows are drawn again at each move, so a double click is told by its count.
      this.move(...at, event.shiftKey);
      if (event.detail > 1) this.edit();
    });
    this.body.addEventListener("mousemove", (event) => {
      const at = event.buttons === 1 && document.activeElement === this.table && this.point(event);
      if (at && at[1] !== TICK && String(at) !== String(this.cursor)) this.move(...at, true);
    });
    this.body.addEventListener("change", (event) => {
      event.stopPropagation();
      this.tick(this.point(event)[0], false);
    });
  }
}

function renderGrid({ model, el }) {
  const { upload, stop } = drawHtml(model, el);
  const grid = new Grid(model, upload);
  el.classList.add("rn-sheet");
  el.firstChild.after(grid.box, grid.status);
  el.addEventListener("click", ({ target }) => {
    if (target.dataset.rows) grid.rows(target.dataset.rows);
    if (target.matches(".rn-widen")) el.closest(".rn-screen").toggleAttribute("data-wide");
  });

  // A browser sends these to the document when the focus is not in a text box.
  const ours = (handler) => (event) => {
    const editing = document.activeElement === grid.editor;
    if (document.activeElement === grid.table || (editing && event.type === "paste")) handler(event);
  };
  // On a dashboard, a table can be pasted with no click first, even while a box for a number has the focus.
  function isForTheScreen({ clipboardData, target }) {
    const app = el.closest(".rn-app"), isTable = /[\t\n]/.test(clipboardData?.getData("text").trim() ?? "");
    const isOurs = document.body.dataset.page ? true : app?.contains(document.activeElement);
    return isTable && isOurs && app?.querySelector(".rn-sheet") === el && !target.closest?.("textarea, .rn-grid");
  }
  const handlers = {
    paste(event) {
      ours(() => grid.paste(event))(event);
      if (!event.defaultPrevented && isForTheScreen(event)) grid.paste(event, true);
    },
    copy: ours((event) => grid.copy(event)),
    cut: ours((event) => grid.copy(event) && grid.clear()),
  };
  for (const [kind, handler] of Object.entries(handlers)) document.addEventListener(kind, handler);
  const sizes = new ResizeObserver(() => {
    if (grid.measured !== (grid.measured = grid.box.clientWidth)) grid.drawHead(); // The font is known only once it is in the page.
    grid.draw();
  });
  sizes.observe(grid.box);
  // A request that changes nothing gets no new rows, only this word that it was heard.
  model.on("msg:custom", () => {
    grid.asked = null;
    grid.draw();
  });
  model.on("change:cells", () => grid.update());
  grid.update();
  return () => {
    for (const [kind, handler] of Object.entries(handlers)) document.removeEventListener(kind, handler);
    sizes.disconnect();
    stop();
  };
}
