const STATUSES = {
  tracked: ['#2f9e6a', 'Position and orientation were measured'],
  'other map': ['#8f7be8', 'Tracked in a smaller map'],
  rotation: ['#ffb547', 'Only the orientation was measured: there was no parallax'],
  lost: ['#ff5252', 'No pose could be measured'],
  unreadable: ['#d66bd6', 'The picture could not be decoded'],
  dropped: ['#66717f', 'Passed over, to keep up with the camera'],
};

// Inliers and time for each frame, over a band of statuses.
class Timeline {
  static BAND = 10;

  frames = [];
  loops = [];

  constructor(holder, onChoose, onZoom) {
    const axis = {stroke: '#94a0b2', grid: {stroke: '#222934', width: 1}, ticks: {show: false}, font: '11px system-ui'};
    const fromZero = (plot, low, high) => [-0.12 * (high || 1), 1.08 * (high || 1)];
    const positive = (plot, ticks) => ticks.map((tick) => tick < 0 ? '' : tick);
    this.plot = new uPlot({
      width: holder.clientWidth,
      height: 165,
      scales: {x: {time: false}, y: {range: fromZero}, ms: {range: fromZero}},
      series: [
        {label: 'frame'},
        {label: 'inliers', stroke: COLOURS.inliers, fill: '#4db8ff1c', points: {show: false}},
        {label: 'ms (right)', scale: 'ms', stroke: '#d9a05b99', points: {show: false}},
      ],
      axes: [{...axis, size: 24, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 5e4, 1e5, 1e6]},
        {...axis, size: 44, values: positive}, {...axis, scale: 'ms', side: 1, size: 44, values: positive, grid: {show: false}}],
      cursor: {y: false, drag: {dist: 6}},
      hooks: {draw: [() => this.drawMarks()], setScale: [(plot, key) => key === 'x' && onZoom(plot.scales.x)]},
    }, [[], [], []], holder);
    this.plot.over.addEventListener('click', (event) => {
      const frame = this.frames[this.plot.posToIdx(event.offsetX)];
      if (frame) onChoose(frame);
    });
    new ResizeObserver(() => this.plot.setSize({width: holder.clientWidth, height: 165})).observe(holder);
  }

  show({frames, loops}) {
    Object.assign(this, {frames, loops});
    this.plot.setData(['index', 'inliers', 'ms'].map((key) => frames.map((frame) => frame[key])));
  }

  mark(frame) {
    this.chosen = frame;
    this.plot.redraw(false);
  }

  drawMarks() {
    const {ctx, bbox} = this.plot ?? {};
    if (!ctx) return;
    const band = Timeline.BAND * devicePixelRatio;
    const x = (index) => this.plot.valToPos(index, 'x', true);
    const paint = (colour, index, width, height) => {
      ctx.fillStyle = colour;
      ctx.fillRect(Math.floor(x(index) - width / 2), bbox.top + bbox.height - height, Math.ceil(width) + 1, height);
    };
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    // Doubt lies as a second band over the statuses.
    this.frames.filter((frame) => frame.doubtful).forEach((frame) => paint(COLOURS.doubtful, frame.index, x(1) - x(0), 2 * band));
    // Trouble is painted last, so that a single frame of it shows in a long run.
    for (const [status, [colour]] of Object.entries(STATUSES)) {
      this.frames.filter((frame) => frame.status === status).forEach((frame) => paint(colour, frame.index, x(1) - x(0), band));
    }
    this.loops.forEach((loop) => paint(COLOURS.loop, loop.frame, 1, bbox.height));
    if (this.chosen) paint(COLOURS.chosen, this.chosen.index, 1, bbox.height);
    ctx.restore();
  }
}
