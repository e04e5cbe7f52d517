const seriesColour = (n) => `hsl(${205 + 137.5 * n} 85% 64%)`;

// Each line is {label, colour, points: [[x, y]...]}, with its own x in rising order. The holder must be in the page.
function chart(holder, lines, {x, y, height = 220, legend = true, logX = false}) {
  const axis = (label) => ({label, stroke: '#94a0b2', grid: {stroke: '#2a323e'}, ticks: {stroke: '#2a323e'}});
  const width = () => Math.max(holder.clientWidth, 200);
  const shown = (plot, value) => value == null ? '' : Number(value.toPrecision(4));
  const plot = new uPlot({
    width: width(), height, legend: {show: legend}, scales: {x: {time: false, distr: logX ? 3 : 1}}, axes: [axis(x), axis(y)],
    series: [{label: x, value: shown}, ...lines.map(({label, colour}) => ({label, stroke: colour, width: 1.6, value: shown}))],
  }, uPlot.join(lines.map(({points}) => [points.map((point) => point[0]), points.map((point) => point[1])])), holder);
  new ResizeObserver(() => holder.contains(plot.root) && plot.setSize({width: width(), height})).observe(holder);
  return plot;
}

// Columns are [heading, cell of a row]. A click on a heading sorts by that column.
function sortableTable(rows, columns, classOf = () => '') {
  const body = element('tbody');
  const made = rows.map((row) => element('tr', {className: classOf(row)}, ...columns.map(([, cell]) => element('td', {}, cell(row) ?? ''))));
  const order = (n) => (...pair) => {
    const [a, b] = pair.map((line) => line.children[n].textContent);
    return (a === '') - (b === '') || parseFloat(a) - parseFloat(b) || a.localeCompare(b);
  };
  body.append(...made);
  const headings = columns.map(([heading], n) => element('th', {onclick: () => body.append(...[...made].sort(order(n)))}, heading));
  return element('div', {className: 'runs'}, element('table', {}, element('thead', {}, element('tr', {}, ...headings)), body));
}
