const {rows, standings, overlays, units, traces} = JSON.parse($('#data').textContent);
const variantOf = (row) => `${row.pipeline} ${row.set}`.trim();
const variants = [...new Set(rows.map(variantOf))];
const colourOf = (variant) => variants.includes(variant) ? seriesColour(variants.indexOf(variant)) : '#e6eaf0';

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

const heading = (key) => units[key] ? `${key}, ${units[key]}` : key;
const present = (own, keys) => keys.filter((key) => !/^rpe_/.test(key) && own.some((row) => row[key]));

function drawStandings(own) {
  const range = (row, key) => row[key] && element('span', {}, row[key],
    row[`${key}_min`] === row[`${key}_max`] ? '' : element('small', {}, ` ${row[`${key}_min`]} to ${row[`${key}_max`]}`));
  return sortableTable(own, [
    ['setting', (row) => swatch(variantOf(row), colourOf(variantOf(row)))],
    ['best', (row) => row.best === '1' ? 'best' : ''],
    ['against the first', (row) => row.difference ? `${row.difference > 0 ? '+' : ''}${row.difference} %, ${row.answer}` : row.answer],
    ['done', (row) => `${row.done} of ${row.runs}`],
    ...present(own, ['ate_sim3', 'rot_rmse', 'coverage', 'seconds', 'ate_se3', 't_rel', 'r_rel']).map((key) => [heading(key), (row) => range(row, key)]),
  ], (row) => row.best === '1' ? 'best' : '');
}

function drawRuns(own) {
  const keys = present(own, Object.keys(own[0]).filter((key) => !/^(input|folder)$/.test(key)));
  // The table is wider than most screens, and the grade must not be the part that is cut off.
  if (keys.at(-1) === 'grade') keys.splice(keys.indexOf('status') + 1, 0, keys.pop());
  const cells = {
    status: (row) => row.status === 'missing' ? row.status : element('a', {href: `${row.folder}/${row.frames ? 'report.html' : 'log.txt'}`}, row.status),
    pipeline: (row) => swatch(row.pipeline, colourOf(variantOf(row))),
    grade: (row) => element('span', {className: row.grade}, row.grade),
    message: (row) => element('span', {className: 'message'}, row.message),
  };
  return sortableTable(own, keys.map((key) => [heading(key), cells[key] ?? ((row) => row[key])]));
}

function drawErrors(holder, {paths, scored}) {
  const lines = paths.filter((path) => path.errors?.length).map(({variant, seed, errors}) => ({label: `${variant}, seed ${seed}`, colour: colourOf(variant), points: errors}));
  if (lines.length) chart(holder, lines, {x: 'time, s', y: scored ? 'position error, m' : 'distance from the first run', height: 300, legend: lines.length <= 6});
}

function drawTraces(own) {
  const runs = own.filter((row) => traces[row.folder]);
  if (!runs.length) return [];
  const [first, last] = traces[runs[0].folder];
  const label = element('span');
  const slider = element('input', {type: 'range', min: first, max: last, value: first, ariaLabel: 'Frame'});
  const frames = [0, 1].map(() => element('iframe', {title: 'A trace', loading: 'lazy'}));
  const step = () => {
    label.textContent = `frame ${slider.value}`;
    frames.forEach((frame) => frame.contentWindow?.postMessage(slider.valueAsNumber, '*'));
  };
  const other = Math.max(runs.findIndex((row) => variantOf(row) !== variantOf(runs[0])), Math.min(1, runs.length - 1));
  const sides = frames.map((frame, side) => {
    const choice = element('select', {ariaLabel: 'Run'}, ...runs.map((row, n) => element('option', {value: row.folder, selected: n === side * other}, `${variantOf(row)}, seed ${row.seed}`)));
    choice.onchange = () => frame.src = `${choice.value}/report.html#trace`;
    choice.onchange();
    return element('div', {}, element('p', {}, choice), frame);
  });
  [slider.oninput, frames[0].onload, frames[1].onload] = [step, step, step];
  step();
  return [element('h2', {}, 'Two runs side by side'), element('div', {className: 'stepper'}, label, slider), element('div', {className: 'pair'}, ...sides)];
}

for (const input of new Set(rows.map((row) => row.input))) {
  const overlay = overlays.find((drawn) => drawn.input === input);
  const ofInput = (all) => all.filter((row) => row.input === input);
  const errors = element('div');
  $('main').append(element('section', {className: 'card wide'}, element('h2', {}, input), drawStandings(ofInput(standings)),
    element('p', {className: 'note'}, 'Medians and ranges over the seeds. ', ofInput(standings).some((row) => row.ate_sim3)
      ? 'The answer goes by ate_sim3, raised where frames are missing.' : 'There is no ground truth, so the answer goes by the coverage alone.'),
    element('div', {className: 'charts'}, ...(overlay ? [element('div', {}, ...drawOverlay(overlay)), errors] : [])),
    drawRuns(ofInput(rows)), ...drawTraces(ofInput(rows))));
  if (overlay) drawErrors(errors, overlay);
}
