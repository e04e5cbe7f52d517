// Measures the straight distance between two points of the map, or of the path, that the user clicks.
class Measure {
  static REACH_PIXELS = 14;

  ends = [];
  active = false;
  // Metres in a unit, for a map that has none, from a length that the user has typed.
  typedScale = undefined;

  constructor(scene) {
    this.scene = scene;
    let pressed;
    scene.canvas.addEventListener('pointerdown', (event) => { pressed = event; });
    scene.canvas.addEventListener('click', (event) => {
      if (this.active && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < 4) this.pick(event.offsetX, event.offsetY);
    });
    $('#measure').onclick = () => {
      this.active = !this.active;
      this.setEnds([]);
    };
    $('#measured input').oninput = ({target}) => {
      this.typedScale = target.valueAsNumber > 0 ? target.valueAsNumber / this.length() : undefined;
      this.describe();
    };
  }

  // A map that is still growing moves under the ends.
  show(map) {
    this.map = map;
    this.typedScale = undefined;
    this.setEnds([]);
  }

  // Where a place of the scene is drawn, in the canvas's CSS pixels; NaN behind the viewer.
  pixelOf(x, y, z, view = this.scene.orbit.matrix()) {
    const {clientWidth, clientHeight} = this.scene.canvas;
    const row = (i) => view[i] * x + view[4 + i] * y + view[8 + i] * z + view[12 + i];
    const depth = row(3) > 0 ? row(3) : NaN;
    return [(1 + row(0) / depth) * clientWidth / 2, (1 - row(1) / depth) * clientHeight / 2];
  }

  pick(x, y) {
    const view = this.scene.orbit.matrix();
    let nearest = {distance: Measure.REACH_PIXELS};
    for (const places of ['path', 'points'].map((name) => this.scene.layers[name]?.places ?? [])) {
      for (let i = 0; i < places.length; i += 3) {
        const [u, v] = this.pixelOf(places[i], places[i + 1], places[i + 2], view);
        const distance = Math.hypot(u - x, v - y);
        if (distance < nearest.distance) nearest = {distance, place: [...places.subarray(i, i + 3)]};
      }
    }
    if (nearest.place) this.setEnds([...(this.ends.length === 1 ? this.ends : []), nearest.place]);
  }

  length() {
    return Math.hypot(...this.ends[0].map((value, i) => value - this.ends[1][i]));
  }

  setEnds(ends) {
    this.ends = ends;
    this.scene.setLayer('measure', 'LINE_STRIP', ends.flat(), COLOURS.chosen, 2);
    this.scene.setLayer('measureEnds', 'POINTS', ends.flat(), COLOURS.chosen, 8);
    this.scene.redraw();
    $('#measure').ariaPressed = this.active;
    $('#measured').hidden = !this.active;
    $('#measured label').hidden = ends.length < 2 || Boolean(this.map?.metric);
    $('#measured input').value = '';
    this.describe();
  }

  describe() {
    const figure = (value, digits) => Number(value.toPrecision(digits));
    let text = this.ends.length ? 'Click the other end.' : 'Click a point or the path.';
    if (this.ends.length === 2 && this.map.metric) {
      const doubt = this.map.scaleSigma > 0 ? ` ± ${figure(this.length() * this.map.scaleSigma, 2)} m from the scale` : '';
      text = `${figure(this.length(), 4)} m${doubt}`;
    } else if (this.ends.length === 2) {
      text = this.typedScale ? `${figure(this.typedScale * this.length(), 4)} m, by the length that you gave` : `${figure(this.length(), 4)} arbitrary units`;
    }
    $('#measured span').textContent = text;
  }
}
