// Drawing and formatting. Text from the database only ever becomes a text node.

const SVG = "http://www.w3.org/2000/svg";
const COLOURS = 8;
const DAY = 86_400_000;

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

export const count = (n) => Math.round(n).toLocaleString("en");
const brief = (n) => n.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 });
const colour = (index) => `c${index % COLOURS}`;

export function size(bytes) {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB", "PB"][power]}`;
}

export function span(millis) {
  if (millis < 1000) return `${Math.max(0, Math.round(millis))} ms`;
  const seconds = Math.round(millis / 1000);
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
}

/** Varve's dates and timestamps are UTC, and say so nowhere. */
export const instant = (text) => Date.parse(text.length <= 10 ? text : `${text.slice(0, 23).replace("Z", "")}Z`);

export function sparkline(host, values, slots) {
  const [width, height] = [host.clientWidth, 22];
  const top = Math.max(1, ...values);
  const x = (i) => width - ((values.length - 1 - i) * width) / (slots - 1);
  const line = values.map((value, i) => `${x(i)},${height - (value / top) * height}`).join(" ");
  host.replaceChildren(svg("svg", { width, height, class: "c1" },
    svg("polygon", { class: "wash", points: `${x(0)},${height} ${line} ${width},${height}` }),
    svg("polyline", { class: "stroke", points: line })));
}

/** A lane for each tier, and a column for each date that has rows, so that one stray date cannot squeeze the rest. */
export function tierMap(host, tiers, cells, point) {
  const [width, left, lane] = [host.clientWidth, Math.min(150, host.clientWidth / 3), 42];
  const dates = [...new Set(cells.map((cell) => cell.date))];
  const column = new Map(dates.map((date, index) => [date, index]));
  const step = Math.min(64, (width - left) / Math.max(1, dates.length));
  const picture = svg("svg", { width, height: tiers.length * lane + 20, role: "img", "aria-label": "Dates by tier" });
  tiers.forEach((tier, row) => {
    const floor = (row + 1) * lane;
    const group = svg("g", { class: colour(row) },
      svg("line", { class: "rule", x1: 0, x2: width, y1: floor, y2: floor }),
      svg("rect", { class: "fill", x: 0, y: floor - 34, width: 4, height: 28, rx: 2 }),
      svg("text", { class: "title", x: 12, y: floor - 22 }, tier.name),
      svg("text", { x: 12, y: floor - 8 }, `${size(tier.bytes)} · ${brief(tier.rows)} rows`));
    const own = cells.filter((cell) => cell.tier === tier.name);
    const largest = own.reduce((most, cell) => Math.max(most, cell.bytes), 1);
    for (const cell of own) {
      const height = Math.max(3, (cell.bytes / largest) * (lane - 8));
      const words = `${cell.date} in ${tier.name}: ${count(cell.rows)} rows, ${size(cell.bytes)}`;
      const bar = svg("rect", {
        class: cell.deletedFrom ? "fill due" : "fill",
        x: left + column.get(cell.date) * step, y: floor - height, width: step > 5 ? step - 2 : step, height, rx: step > 5 ? 2 : 0,
      }, svg("title", {}, words));
      bar.addEventListener("pointerenter", () => point(words));
      group.append(bar);
    }
    picture.append(group);
  });
  const every = Math.ceil(110 / step);
  dates.filter((_, index) => index % every === 0 && left + index * step + 62 < width).forEach((date) =>
    picture.append(svg("text", { x: left + column.get(date) * step, y: tiers.length * lane + 16 }, date)));
  host.replaceChildren(picture);
}

/** Each series is a name and its points, as [milliseconds, value]. */
export function lineChart(host, series) {
  const points = series.flatMap(([, its]) => its);
  const range = (axis) => points.reduce(([low, high], p) => [Math.min(low, p[axis]), Math.max(high, p[axis])], [Infinity, -Infinity]);
  const [first, last] = range(0);
  const { picture, y, left, width, height } = frame(host, ...range(1));
  const x = (time) => left + ((time - first) / (last - first || 1)) * (width - left);
  const [from, to] = last - first > 4 * DAY ? [0, 10] : last - first > DAY / 2 ? [5, 16] : [11, last - first > 10_000 ? 19 : 23];
  [["start", 0], ["middle", 0.5], ["end", 1]].forEach(([anchor, share]) => {
    const time = first + share * (last - first);
    picture.append(svg("text", { x: x(time), y: height + 16, "text-anchor": anchor },
      new Date(time).toISOString().slice(from, to).replace("T", " ")));
  });
  series.forEach(([, its], index) => picture.append(its.length === 1
    ? svg("circle", { class: `fill ${colour(index + 1)}`, cx: x(its[0][0]), cy: y(its[0][1]), r: 3 })
    : svg("polyline", { class: `stroke ${colour(index + 1)}`, points: its.map(([time, value]) => `${x(time)},${y(value)}`).join(" ") })));
  host.replaceChildren(picture,
    html("div", { class: "legend" }, ...series.map(([name], index) => html("span", { class: colour(index + 1) }, name))));
}

/** Each bar is a name and a value. */
export function barChart(host, bars) {
  const values = bars.map(([, value]) => value);
  const { picture, y, left, width, height } = frame(host, Math.min(0, ...values), Math.max(0, ...values));
  const step = Math.min(90, (width - left) / bars.length);
  bars.forEach(([name, value], index) => picture.append(
    svg("rect", {
      class: "fill c1", rx: 2, x: left + (index + 0.15) * step, width: 0.7 * step,
      y: Math.min(y(0), y(value)), height: Math.abs(y(0) - y(value)),
    }, svg("title", {}, `${name}: ${value}`)),
    svg("text", { x: left + (index + 0.5) * step, y: height + 16, "text-anchor": "middle" }, name.slice(0, step / 7))));
  host.replaceChildren(picture);
}

function frame(host, low, high) {
  const [width, height, left] = [host.clientWidth, 170, 52];
  const y = (value) => height - ((value - low) / (high - low || 1)) * height;
  const picture = svg("svg", { width, height: height + 20, role: "img", "aria-label": "Chart of the result" });
  for (const value of new Set([0, 1, 2, 3].map((tick) => low + (tick * (high - low)) / 3))) {
    picture.append(
      svg("line", { class: "rule", x1: left, x2: width, y1: y(value), y2: y(value) }),
      svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, brief(value)));
  }
  return { picture, y, left, width, height };
}
