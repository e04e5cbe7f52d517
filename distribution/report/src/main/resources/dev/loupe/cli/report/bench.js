const {slot, rows, units, inputs} = JSON.parse($('#data').textContent);
const colourOf = (part) => seriesColour(rows.findIndex((row) => row.part === part));
$('h1').textContent = `Bench: ${slot}`;

// The pictures lie side by side. A mark is [right, x, y], with a further x and y in the second picture for a match.
function drawExample({pictures, width, height, marks}) {
  const canvas = element('canvas', {className: 'example', width: width * pictures.length, height});
  const images = pictures.map((jpeg) => Object.assign(new Image(), {src: `data:image/jpeg;base64,${jpeg}`}));
  Promise.all(images.map((image) => image.decode())).then(() => {
    const pen = canvas.getContext('2d');
    images.forEach((image, n) => pen.drawImage(image, n * width, 0, width, height));
    pen.lineWidth = canvas.width / 900;
    for (const [right, x, y, u, v] of marks) {
      pen.strokeStyle = right ? '#4cff8a' : '#ff5252';
      pen.beginPath();
      pen.arc(x, y, 3 * pen.lineWidth, 0, 7);
      if (u !== undefined) pen.lineTo(width + u, v);
      pen.stroke();
    }
  });
  return canvas;
}

const keys = Object.keys(rows[0]).filter((key) => rows.some((row) => row[key] !== ''));
const cell = (key) => (row) => key === 'part' ? swatch(row.part, colourOf(row.part)) : element('span', {className: key}, row[key]);
$('main').append(element('section', {className: 'card wide'}, element('h2', {}, 'The best first'),
  sortableTable(rows, keys.map((key) => [units[key] ? `${key}, ${units[key]}` : key, cell(key)]), (row) => row.rank === '1' ? 'best' : '')));

for (const {name, reference, parts} of inputs) {
  const charts = element('div', {className: 'charts'});
  $('main').append(element('section', {className: 'card wide'}, element('h2', {}, name, element('small', {}, `Scored against ${reference}.`)), charts,
    element('div', {className: 'charts'}, ...parts.flatMap(({part, examples}) => examples.map((example) =>
      element('div', {}, element('p', {}, swatch(part, colourOf(part)), element('span', {className: 'note'}, ` ${example.caption}`)), drawExample(example)))))));
  const curves = parts.flatMap(({part, curves: own}) => own.filter((curve) => curve.points.length).map((curve) => ({...curve, label: part, colour: colourOf(part)})));
  const titles = [...new Set(curves.map(({x, y}) => `${y} by ${x}`))];
  const holders = titles.map(() => element('div'));
  charts.append(...holders);
  titles.forEach((title, n) => {
    const lines = curves.filter(({x, y}) => `${y} by ${x}` === title);
    chart(holders[n], lines, {x: lines[0].x, y: lines[0].y, height: 260});
  });
}
