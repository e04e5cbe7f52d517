const COLOURS = {path: '#ffffff', inliers: '#4db8ff', keyframe: '#7488a8', truth: '#63d98a', gps: '#ff9f43', loop: '#ff5c8a', chosen: '#ffd24d', doubtful: '#ff4d1f', grid: '#1a2029'};

// The golden angle keeps any number of hues apart.
const recordingColour = (i) => '#' + [0, 2, 4].map((channel) =>
  Math.round(170 + 85 * Math.cos(1 + 2.4 * i - channel * Math.PI / 3)).toString(16)).join('');

// Draws the map with WebGL, and only when something has changed.
class Scene {
  // While the view moves, slow hardware draws fewer points; they are shuffled, so any first few are a fair sample.
  static FRAME_MILLISECONDS = 40;
  static SETTLE_MILLISECONDS = 200;

  layers = {};
  budget = 200000;
  // Until the user chooses, a grey map is coloured by height.
  tinted = undefined;
  size = 1;

  constructor(canvas) {
    this.canvas = canvas;
    this.orbit = new Orbit(canvas, () => this.redraw());
    this.gl = canvas.getContext('webgl', {preserveDrawingBuffer: true, antialias: false});
    if (this.gl) {
      this.compile();
      new ResizeObserver(() => this.redraw()).observe(canvas);
    }
  }

  compile() {
    const {gl} = this;
    const program = this.program = gl.createProgram();
    const sources = [[gl.VERTEX_SHADER, `
      attribute vec3 place, colour; uniform mat4 view; uniform vec2 nudge, heights; uniform float size; varying vec3 shade;
      void main() {
        gl_Position = view * vec4(place, 1.);
        gl_Position.xy += nudge * gl_Position.w;
        gl_PointSize = size;
        float height = clamp((heights.x - place.y) / max(heights.y, 1e-9), 0., 1.);
        vec3 low = mix(vec3(.2, .4, .75), vec3(.35, .75, .85), min(1., 2. * height));
        shade = heights.y > 0. ? mix(low, vec3(1., .7, .4), max(0., 2. * height - 1.)) : colour;
      }`], [gl.FRAGMENT_SHADER, 'precision mediump float; varying vec3 shade; void main() { gl_FragColor = vec4(shade, 1.); }']];
    for (const [kind, source] of sources) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.bindAttribLocation(program, 0, 'place');
    gl.bindAttribLocation(program, 1, 'colour');
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.enableVertexAttribArray(0);
  }

  // The colour is one for all, or three bytes for each vertex.
  setLayer(name, mode, places, colour, width) {
    const {gl} = this;
    if (!gl) return;
    const upload = (data) => {
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
      return buffer;
    };
    this.layers[name]?.buffers.forEach((buffer) => gl.deleteBuffer(buffer));
    places = Float32Array.from(places);
    const buffers = [places, ...(typeof colour === 'string' ? [] : [colour])].map(upload);
    this.layers[name] = {mode: gl[mode], places, count: places.length / 3, colour, width, buffers};
  }

  // Each map has a frame and a unit of its own, so one is drawn at a time. The largest has the number 1.
  show(run, number) {
    const map = run.maps[number - 1] ?? {};
    const points = floats(map.points);
    const keyframes = floats(map.keyframes);
    const keyframePoses = Array.from({length: keyframes.length / 7}, (_, i) => keyframes.subarray(7 * i, 7 * i + 7));
    const posed = run.frames.filter((frame) => frame.map === number);
    this.measure([...keyframePoses, ...posed.map((frame) => frame.pose)], points);
    const steps = (path) => path.flatMap((frame, i) => i > 0 && run.frames[frame.place - 1].status !== 'lost' && path[i - 1].place >= frame.place - 12
      ? [...path[i - 1].pose.subarray(0, 3), ...frame.pose.subarray(0, 3)] : []);
    this.setLayer('grid', 'LINES', this.grid(), COLOURS.grid, 1);
    const colours = Scene.shuffle(points, bytes(map.colours).map((value) => 60 + 0.76 * value));
    this.isGrey = colours.every((value, i) => value === colours[i - i % 3]);
    this.setLayer('points', 'POINTS', points, colours, points.length < 60000 ? 2 : 1.5);
    this.setLayer('keyframes', 'LINES', keyframePoses.flatMap((pose) => Scene.frustum(pose, this.size / 220)), COLOURS.keyframe, 1);
    this.setLayer('truth', 'LINE_STRIP', number === 1 ? floats(run.truth) : [], COLOURS.truth, 2);
    this.setLayer('gps', 'LINE_STRIP', floats(map.gps), COLOURS.gps, 1);
    this.setLayer('fixes', 'POINTS', floats(map.gps), COLOURS.gps, 4);
    if (run.recordings.length > 1) {
      run.recordings.forEach(({frames, colour}, i) =>
        this.setLayer(`path${i}`, 'LINES', steps(frames.filter((frame) => frame.map === number)), colour, 2));
    } else {
      this.setLayer('path', 'LINES', steps(posed), COLOURS.path, 2);
    }
    const doubted = posed.filter((frame) => frame.doubtful).flatMap((frame) => [...frame.pose.subarray(0, 3)]);
    this.setLayer('doubtful', 'POINTS', doubted, COLOURS.doubtful, 7);
    const ends = run.loops.filter((loop) => loop.map === number).flatMap((loop) => [...floats(loop.ends)]);
    this.setLayer('loops', 'LINES', ends, COLOURS.loop, 2);
    this.setLayer('loopEnds', 'POINTS', ends, COLOURS.loop, 9);
    if (!this.orbit.moved) this.showWhole();
    this.redraw();
  }

  // The box round the cameras and the nearer points, which a few far ones must not blow up.
  measure(poses, points) {
    const stride = 3 * Math.ceil(points.length / 15000);
    const bounds = [0, 1, 2].map((axis) => {
      const sample = Float32Array.from({length: stride ? points.length / stride : 0}, (_, i) => points[i * stride + axis]).sort();
      const values = [...poses.map((pose) => pose[axis]), ...[0.06, 0.94].map((share) => sample[Math.floor(share * sample.length)])]
        .filter(Number.isFinite);
      return values.length ? [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))] : [0, 0];
    });
    this.centre = bounds.map(([low, high]) => (low + high) / 2);
    this.spans = bounds.map(([low, high]) => high - low);
    this.size = Math.hypot(...this.spans) || 1;
    this.floor = bounds[1][1];
  }

  grid() {
    const step = roundLength(this.size / 8);
    const [x, , z] = this.centre.map((value) => step * Math.round(value / step));
    const reach = 14 * step;
    return Array.from({length: 29}, (_, i) => (i - 14) * step).flatMap((at) =>
      [x + at, this.floor, z - reach, x + at, this.floor, z + reach, x - reach, this.floor, z + at, x + reach, this.floor, z + at]);
  }

  // Shuffles both alike, and returns the colours.
  static shuffle(points, colours) {
    for (let i = points.length - 3; i > 0; i -= 3) {
      const j = 3 * Math.floor(Math.random() * (i / 3 + 1));
      for (let k = 0; k < 3; k++) {
        const [place, colour] = [points[i + k], colours[i + k]];
        points[i + k] = points[j + k];
        colours[i + k] = colours[j + k];
        points[j + k] = place;
        colours[j + k] = colour;
      }
    }
    return colours;
  }

  static frustum([px, py, pz, x, y, z, w], depth) {
    const corners = [[-0.7, -0.45], [0.7, -0.45], [0.7, 0.45], [-0.7, 0.45]].map(([u, v]) => {
      const [tx, ty, tz] = [2 * (y - z * v), 2 * (z * u - x), 2 * (x * v - y * u)];
      return [px + depth * (u + w * tx + y * tz - z * ty), py + depth * (v + w * ty + z * tx - x * tz), pz + depth * (1 + w * tz + x * ty - y * tx)];
    });
    return corners.flatMap((corner, i) => [px, py, pz, ...corner, ...corner, ...corners[(i + 1) % 4]]);
  }

  showWhole() {
    const across = Math.max(this.spans[0] * this.canvas.clientHeight / this.canvas.clientWidth, this.spans[2]) || 1;
    this.orbit.set({target: this.centre, distance: this.orbit.flat ? 0.62 * Orbit.FOCAL * across : 1.2 * this.size, moved: false});
  }

  mark(pose, goThere) {
    this.setLayer('chosen', 'LINES', pose ? Scene.frustum(pose, this.size / 45) : [], COLOURS.chosen, 2);
    if (pose && goThere) {
      this.orbit.set({target: [...pose.subarray(0, 3)], distance: Math.min(this.orbit.distance, this.size / 2.5), moved: true});
    }
    this.redraw();
  }

  redraw() {
    if (!this.gl || this.requested) return;
    this.requested = requestAnimationFrame((start) => {
      this.requested = 0;
      this.draw(this.budget);
      requestAnimationFrame((end) => {
        this.budget = Math.max(20000, Math.min(4e6, this.budget * Math.min(1.5, Scene.FRAME_MILLISECONDS / (end - start + 1))));
      });
      clearTimeout(this.settling);
      if (this.layers.points?.count > this.budget) this.settling = setTimeout(() => this.draw(Infinity), Scene.SETTLE_MILLISECONDS);
    });
  }

  draw(mostPoints) {
    const {gl, canvas} = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
    gl.viewport(0, 0, width, height);
    gl.clearColor(0.035, 0.043, 0.059, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.uniformMatrix4fv(this.uniform('view'), false, this.orbit.matrix());
    Object.entries(this.layers).forEach(([name, layer]) => this.drawLayer(layer, name === 'points', mostPoints));
    this.onDrawn?.();
  }

  isTinted() {
    return this.tinted ?? this.isGrey;
  }

  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  drawLayer({mode, count, colour, width, buffers}, isCloud, mostPoints) {
    const {gl, canvas} = this;
    if (count === 0) return;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[0]);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    if (isCloud) {
      gl.enableVertexAttribArray(1);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffers[1]);
      gl.vertexAttribPointer(1, 3, gl.UNSIGNED_BYTE, true, 0, 0);
    } else {
      gl.disableVertexAttribArray(1);
      gl.vertexAttrib3fv(1, [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255));
    }
    gl.uniform1f(this.uniform('size'), width * devicePixelRatio);
    gl.uniform2f(this.uniform('heights'), this.floor, isCloud && this.isTinted() ? this.spans[1] : 0);
    // Lines have one pixel's width in WebGL, so a thick one is drawn several times.
    const nudges = mode !== gl.POINTS && width > 1 ? [[0, 0], [1, 0], [0, 1], [1, 1]] : [[0, 0]];
    for (const [x, y] of nudges) {
      gl.uniform2f(this.uniform('nudge'), 2 * x / canvas.width, 2 * y / canvas.height);
      gl.drawArrays(mode, 0, isCloud ? Math.min(count, Math.floor(mostPoints)) : count);
    }
  }
}
