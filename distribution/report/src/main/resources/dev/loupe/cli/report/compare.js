const {rows, overlays} = JSON.parse($('#data').textContent);
const variants = [...new Set(rows.map((row) => `${row.pipeline} ${row.set}`.trim()))];
const colourOf = (variant) => variants.includes(variant) ? `hsl(${205 + 137.5 * variants.indexOf(variant)} 85% 64%)` : '#e6eaf0';

function svg(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

function drawOverlay({paths, left}) {
  const points = paths.flatMap((path) => path.points);
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => points.reduce((kept, point) => pick(kept, point[axis]), points[0]?.[axis] ?? 0)));
  const margin = Math.max(x1 - x0, y1 - y0, 1e-9) / 20;
  const lines = paths.map(({variant, seed, points: own}) => svg('polyline', {
    points: own.join(' '), fill: 'none', stroke: colourOf(variant), 'stroke-width': 1.8, 'vector-effect': 'non-scaling-stroke',
    'stroke-dasharray': seed === undefined ? '6 4' : 'none',
  }, svg('title', {}, seed === undefined ? variant : `${variant}, seed ${seed}`)));
  const fitted = paths[0]?.seed === undefined ? 'the ground truth' : 'the first';
  return [
    svg('svg', {class: 'overlay', viewBox: [x0 - margin, y0 - margin, x1 - x0 + 2 * margin, y1 - y0 + 2 * margin].join(' ')}, ...lines),
    element('p', {className: 'note'}, `From above, each fitted to ${fitted} by a similarity.`,
      ...[...new Set(paths.map((path) => path.variant))].map((variant) => swatch(variant, colourOf(variant)))),
    ...(left ?? []).map((label) => element('p', {className: 'note'}, `Too short to fit: ${label}`)),
  ];
}

// A click on a heading sorts by that column.
function drawTable(own) {
  const columns = Object.keys(own[0]).filter((key) => !/^(input|folder|rpe_.*)$/.test(key) && own.some((row) => row[key] !== ''));
  // The table is wider than most screens, and the grade must not be the part that is cut off.
  if (columns.at(-1) === 'grade') columns.splice(columns.indexOf('status') + 1, 0, columns.pop());
  const cell = (row, key) => element('td', {className: key === 'grade' ? row.grade : ''}, key === 'status' && row.frames
    ? element('a', {href: `${row.folder}/report.html`}, row.status)
    : key === 'pipeline' ? swatch(row.pipeline, colourOf(`${row.pipeline} ${row.set}`.trim())) : row[key]);
  const body = element('tbody');
  const fill = (sorted) => body.replaceChildren(...sorted.map((row) => element('tr', {}, ...columns.map((key) => cell(row, key)))));
  const order = (key) => (a, b) => (a[key] === '') - (b[key] === '') || a[key] - b[key] || a[key].localeCompare(b[key]);
  fill(own);
  const headings = columns.map((key) => element('th', {onclick: () => fill([...own].sort(order(key)))}, key));
  return element('div', {className: 'runs'}, element('table', {}, element('thead', {}, element('tr', {}, ...headings)), body));
}

for (const input of new Set(rows.map((row) => row.input))) {
  const overlay = overlays.find((drawn) => drawn.input === input);
  $('main').append(element('section', {className: 'card wide'}, element('h2', {}, input),
    ...(overlay ? drawOverlay(overlay) : []), drawTable(rows.filter((row) => row.input === input))));
}
