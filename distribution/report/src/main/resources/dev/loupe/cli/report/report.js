const scene = new Scene($('#scene'));
const measure = new Measure(scene);
let run;
let chosen;
let chosenByUser = false;
let shownMap = 1;
const timeline = new Timeline($('#plot'), choose, (range) => run && showStrip(run, range, choose));
const trace = new TraceView($('#trace'), $('#trace-lines').textContent, (index) => choose(run.frames.find((frame) => frame.index === index)));

// A frame with no pose is shown where the camera last was.
function select(frame, goThere) {
  chosen = frame;
  scene.mark(run.frames.findLast((other) => other.map === shownMap && other.place <= frame.place)?.pose, goThere);
  timeline.mark(frame);
  showFrame(run, frame);
  trace.show(frame.index);
}

function showMap(number) {
  if (number !== shownMap) scene.orbit.set({moved: false});
  shownMap = number;
  showMapChoice(run, number);
  scene.show(run, number);
  measure.show(run.maps[number - 1]);
}

function choose(frame) {
  if (frame.map > 0 && frame.map !== shownMap) showMap(frame.map);
  chosenByUser = true;
  $('#frame-card').hidden = false;
  select(frame, true);
}

function show(data) {
  document.title = `${data.title} - Loupe`;
  $('#title').textContent = data.title;
  if (!data.frames) return;
  const poses = floats(data.poses);
  const frames = data.frames.map(([index, time, status, map, inliers, ms, doubtful], place) =>
    ({index, time, status: map > 1 ? 'other map' : status, map, inliers, ms, doubtful, place, pose: poses.subarray(7 * place, 7 * place + 7)}));
  const recordings = (data.recordings ?? []).map((recording, i) =>
    ({...recording, colour: recordingColour(i), frames: frames.slice(recording.place, recording.place + recording.count)}));
  recordings.forEach((recording) => recording.frames.forEach((frame) => frame.recording = recording));
  run = {...data, frames, recordings};
  showVerdict(run, choose);
  showRecordings(run, choose);
  showTotals(run);
  showWarnings(run, choose);
  showBreaks(run, choose);
  showMask(run);
  showFacts(run);
  showMap(shownMap <= run.maps.length ? shownMap : 1);
  timeline.show(run);
  const doubted = () => frames.some((frame) => frame.doubtful) ? [swatch('doubtful', COLOURS.doubtful)] : [];
  $('#key').replaceChildren(...(recordings.length > 1 ? [] : [swatch('path', COLOURS.path)]), ...doubted(), swatch('keyframes', COLOURS.keyframe),
    ...(run.maps.some((map) => map.gps) ? [swatch('GPS', COLOURS.gps)] : []),
    ...(run.truth ? [swatch('ground truth', COLOURS.truth)] : []), ...(run.loops.length ? [swatch('loops', COLOURS.loop)] : []));
  $('#statuses').replaceChildren(...Object.entries(STATUSES)
    .filter(([status]) => frames.some((frame) => frame.status === status)).map(([status, [colour]]) => swatch(status, colour)), ...doubted());
  $('#empty').hidden = Boolean(scene.gl) && run.tracked > 0;
  $('#empty').textContent = scene.gl ? 'No frame has a pose.' : 'This browser has no WebGL; trajectory.png shows the map from above.';
  const frame = chosenByUser ? frames[chosen.place] : frames.at(run.live ? -1 : 0);
  $('#frame-card').hidden = !frame || (run.live && !chosenByUser);
  if (frame) select(frame, false);
}

scene.onDrawn = () => {
  $('#tint').ariaPressed = Boolean(scene.isTinted());
  $('#ruler').hidden = !run?.maps[shownMap - 1]?.metric;
  const length = roundLength(150 * scene.orbit.unitsPerPixel());
  $('#ruler').style.width = `${length / scene.orbit.unitsPerPixel()}px`;
  $('#ruler span').textContent = `${length} m${scene.orbit.flat ? '' : ' at the centre'}`;
};

function lookFrom(above) {
  $('#orbit').ariaPressed = !above;
  $('#above').ariaPressed = above;
  scene.orbit.set({flat: above});
  if (run && !scene.orbit.moved) scene.showWhole();
}

$('#orbit').onclick = () => lookFrom(false);
$('#above').onclick = () => lookFrom(true);
$('#whole').onclick = () => run && scene.showWhole();
$('#maps').onchange = ({target}) => {
  showMap(Number(target.value));
  select(run.frames.find((frame) => frame.map === shownMap), false);
};
$('#tint').onclick = () => {
  scene.tinted = !scene.isTinted();
  scene.redraw();
};
$('#scene').title = 'Drag to turn, right-drag or shift-drag to move, scroll to zoom';
addEventListener('keydown', ({key}) => {
  const next = run?.frames[chosen?.place + {ArrowLeft: -1, ArrowRight: 1}[key]];
  if (next) choose(next);
});

// Asks again and again, until `use` returns false. The server holds each request until it has news.
async function follow(path, pause, use) {
  const badge = $('#badge');
  try {
    for (let more = true; more && badge.textContent === 'live';) {
      const answer = await fetch(path);
      more = answer.status !== 200 || use(await answer.json());
      await new Promise((resume) => setTimeout(resume, pause));
    }
  } catch {
    if (badge.textContent === 'live') badge.textContent = 'ended: see report.html';
  }
}

const first = JSON.parse($('#data').textContent);
// The page that compares runs shows just the traces of two, and steps them together.
if (location.hash === '#trace') {
  document.body.className = 'only-trace';
  addEventListener('message', ({data}) => trace.show(data));
} else {
  show(first);
}
if (first.live) {
  Object.assign($('#badge'), {hidden: false, textContent: 'live'});
  follow('/frame', 150, (current) => !current.finished && (showCurrent(current), true));
  follow('/data', 600, (data) => {
    show(data);
    if (!data.live) {
      Object.assign($('#badge'), {textContent: 'finished'}).style.background = STATUSES.tracked[0];
      $('#now').hidden = true;
    }
    return data.live;
  });
}
