// Steps through what the parts recorded in each frame. The text has three lines for each: entries, overlays, picture.
class TraceView {
  static COLOURS = {inliers: '#4cff8a', outliers: '#ff5252', tracks: '#ffd24d', matches: '#4db8ff', keypoints: '#c9a0ff'};

  constructor(card, text, onChosen) {
    this.card = card;
    this.lines = text.split('\n');
    this.frames = Array.from({length: Math.floor(this.lines.length / 3)}, (_, n) => JSON.parse(this.lines[3 * n]));
    this.off = new Set(['keypoints']);
    this.names = [];
    card.hidden = this.frames.length === 0;
    if (card.hidden) return;
    const go = (place) => this.frames[place] && onChosen(this.frames[place].frame);
    this.slider = element('input', {type: 'range', min: 0, max: this.frames.length - 1, ariaLabel: 'Frame', oninput: () => go(this.slider.valueAsNumber)});
    this.slider.onkeydown = (event) => event.stopPropagation();
    [this.canvas, this.heading, this.switches, this.facts, this.plot] = ['canvas', 'small', 'p', 'table', 'div'].map((tag) => element(tag));
    const series = [...new Set(this.frames.flatMap(({numbers, ms}) => [...Object.keys(numbers), ...Object.keys(ms).map((slot) => `${slot}, ms`)]))].sort();
    const choice = element('select', {ariaLabel: 'Series', onchange: () => this.showSeries(choice.value, go)}, ...series.map((name) => element('option', {selected: name === 'inliers'}, name)));
    card.append(element('h2', {}, 'Trace', this.heading),
      element('div', {className: 'stepper'}, element('button', {onclick: () => go(this.place - 1)}, 'Back'), this.slider, element('button', {onclick: () => go(this.place + 1)}, 'Next')),
      element('div', {className: 'traced'}, element('div', {}, this.canvas, this.switches), this.facts), element('div', {className: 'series'}, choice, this.plot));
    if (series.length) this.showSeries(choice.value, go);
    this.show(this.frames[0].frame);
  }

  showSeries(name, go) {
    this.plot.replaceChildren();
    const points = this.frames.map(({frame, numbers, ms}) => [frame, numbers[name] ?? ms[name.replace(/, ms$/, '')] ?? null]);
    const plot = chart(this.plot, [{label: name, colour: seriesColour(0), points}], {x: 'frame', y: name, height: 160, legend: false});
    plot.over.onclick = () => go(plot.cursor.idx);
  }

  show(index) {
    this.place = Math.max(0, this.frames.findLastIndex(({frame}) => frame <= index));
    const traced = this.frames[this.place];
    if (!traced) return;
    this.slider.value = this.place;
    this.heading.textContent = `frame ${traced.frame}`;
    const row = (name, value) => element('tr', {}, element('td', {}, name), element('td', {}, `${value}`));
    this.facts.replaceChildren(...Object.entries(traced.notes).map(([name, text]) => row(name, text)),
      ...Object.entries(traced.numbers).map(([name, value]) => row(name, value === null ? '' : Number(value.toPrecision(5)))),
      ...Object.entries(traced.ms).sort((a, b) => b[1] - a[1]).map(([slot, ms]) => row(slot, `${ms.toFixed(2)} ms`)));
    const [overlays, jpeg] = [JSON.parse(this.lines[3 * this.place + 1]), this.lines[3 * this.place + 2]];
    this.canvas.hidden = !jpeg;
    if (!jpeg) return void this.switches.replaceChildren('The report has no picture of this frame; trace.jsonl has its overlays.');
    const picture = Object.assign(new Image(), {src: `data:image/jpeg;base64,${jpeg}`});
    picture.onload = () => traced === this.frames[this.place] && this.draw(picture, traced, overlays);
  }

  colourOf(name) {
    if (!this.names.includes(name)) this.names.push(name);
    return Object.hasOwn(TraceView.COLOURS, name) ? TraceView.COLOURS[name] : seriesColour(this.names.indexOf(name) + 1);
  }

  draw(picture, traced, {points, lines}) {
    const zoom = Math.max(1, 1000 / traced.width);
    const pen = Object.assign(this.canvas, {width: zoom * traced.width, height: zoom * traced.height}).getContext('2d');
    pen.drawImage(picture, 0, 0, this.canvas.width, this.canvas.height);
    pen.lineWidth = this.canvas.width / 800;
    const each = (overlays, size, mark) => Object.entries(overlays).filter(([name]) => !this.off.has(name)).forEach(([name, pixels]) => {
      pen.strokeStyle = this.colourOf(name);
      pen.beginPath();
      for (let i = 0; i + size <= pixels.length; i += size) {
        const own = pixels.slice(i, i + size);
        if (!own.includes(null)) mark(...own.map((value) => zoom * (value + 0.5)));
      }
      pen.stroke();
    });
    const side = 4 * pen.lineWidth;
    each(lines, 4, (x, y, u, v) => { pen.moveTo(x, y); pen.lineTo(u, v); });
    each(points, 2, (x, y) => pen.rect(x - side / 2, y - side / 2, side, side));
    const toggle = (name) => { this.off.delete(name) || this.off.add(name); this.draw(picture, traced, {points, lines}); };
    this.switches.replaceChildren(...[...new Set([...Object.keys(points), ...Object.keys(lines)])].map((name) =>
      element('button', {ariaPressed: !this.off.has(name), onclick: () => toggle(name)}, swatch(name, this.colourOf(name)))));
  }
}
