// The viewpoint of the 3D view. In the scene x is right, y down and z ahead.
class Orbit {
  static TILT = 0.62;
  static FOCAL = 2.4;

  target = [0, 0, 0];
  distance = 1;
  heading = 0.5;
  tilt = Orbit.TILT;
  // From above, with no perspective, so that the scale bar holds everywhere.
  flat = false;
  moved = false;

  constructor(canvas, onChange) {
    this.canvas = canvas;
    this.onChange = onChange;
    canvas.addEventListener('contextmenu', (event) => event.preventDefault());
    canvas.addEventListener('pointerdown', (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener('pointermove', (event) => event.buttons && this.drag(event));
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      this.set({distance: this.distance * Math.exp(Math.max(-1, Math.min(1, event.deltaY / 500))), moved: true});
    }, {passive: false});
  }

  set(changes) {
    Object.assign(this, changes);
    this.onChange();
  }

  // Right, down and ahead, as the viewer sees them.
  axes() {
    const tilt = this.flat ? Math.PI / 2 : this.tilt;
    const heading = this.flat ? 0 : this.heading;
    const [sh, ch, st, ct] = [Math.sin(heading), Math.cos(heading), Math.sin(tilt), Math.cos(tilt)];
    return [[ch, 0, -sh], [-sh * st, ct, -ch * st], [sh * ct, st, ch * ct]];
  }

  unitsPerPixel() {
    return 2 * this.distance / Orbit.FOCAL / this.canvas.clientHeight;
  }

  drag({movementX, movementY, buttons, shiftKey}) {
    if (this.flat || buttons !== 1 || shiftKey) {
      const [right, down] = this.axes();
      const shift = (i) => this.unitsPerPixel() * (movementX * right[i] + movementY * down[i]);
      this.set({target: this.target.map((value, i) => value - shift(i)), moved: true});
    } else {
      const tilt = Math.max(-1.55, Math.min(1.55, this.tilt + movementY / 200));
      this.set({heading: this.heading + movementX / 200, tilt, moved: true});
    }
  }

  // The column-major matrix from the scene to clip space.
  matrix() {
    const [right, down, ahead] = this.axes();
    const row = (axis, gain, offset) =>
      [...axis.map((value) => gain * value), offset - gain * axis.reduce((sum, value, i) => sum + value * this.target[i], 0)];
    const near = this.distance / 50;
    const rows = [
      row(right, Orbit.FOCAL * this.canvas.clientHeight / this.canvas.clientWidth, 0),
      row(down, -Orbit.FOCAL, 0),
      this.flat ? [0, 0, 0, 0] : row(ahead, 0.9999, this.distance - 2 * near),
      row(ahead, this.flat ? 0 : 1, this.distance),
    ];
    return [0, 1, 2, 3].flatMap((column) => rows.map((entries) => entries[column]));
  }
}
