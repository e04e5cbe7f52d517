const STAGE_NAMES = {
  read: 'Decoding', prepare: 'Preparing frames', track: 'Tracking', map: 'Mapping', adjust: 'Bundle adjustment',
  scale: 'Applying the scale', road: 'Measuring the road', lens: 'Refining the lens', loopDetect: 'Recognising places',
  loopClose: 'Closing loops', pictures: 'Keeping pictures', refine: 'Final refinement',
  refinePosing: 'Posing frames again', adjustShards: 'Adjusting, on other threads',
  refineMatching: 'Matching keyframes again', refineCamera: 'Fitting the camera',
  proposeJoins: 'Finding shared places', verifyJoins: 'Verifying shared places', join: 'Joining the maps',
  check: 'Checking the result',
};
const count = (number) => number.toLocaleString('en');
const row = (...cells) => element('tr', {}, ...cells.map((cell) => element('td', {}, cell)));
const jpeg = (base64) => 'data:image/jpeg;base64,' + base64;

function scaleTotal({metric, maps: [{scaleSource, scaleSigma} = {}]}) {
  if (!metric) return ['scale', 'arbitrary'];
  return [`scale, from ${scaleSource}`, scaleSigma >= 0 ? `metres ± ${(100 * scaleSigma).toFixed(1)} %` : 'metres'];
}

function showTotals(run) {
  const seconds = run.frames.reduce((sum, frame) => sum + frame.ms, 0) / 1000;
  const error = run.scores?.find(([key]) => key === 'ate_sim3');
  const totals = [
    ['frames in the largest map', `${count(run.largestMap)} of ${count(run.frames.length)} (${Math.floor(100 * run.largestMap / (run.frames.length || 1))} %)`],
    ...(run.maps.length > 1 ? [[`in all ${run.maps.length} maps`, count(run.tracked)]] : []),
    ['keyframes', count(run.keyframeCount)],
    ['landmarks', count(run.landmarkCount)],
    ['loops', run.loops.length],
    scaleTotal(run),
    ['frames a second', seconds > 0 ? (run.frames.length / seconds).toFixed(0) : '-'],
    ...(error ? [['position error', `${error[1].toPrecision(2)} m`]] : []),
  ];
  $('#totals').replaceChildren(...totals.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));
}

const GRADES = {
  good: 'No check found a fault.', doubtful: 'Some or all of this result may be wrong.', failed: 'There is no usable trajectory.',
};

// A run that goes on has no grade yet, but may have doubts already.
function showVerdict({live, grade, reasons = [], frames}, onChoose) {
  const shown = reasons.filter(({code}) => !live || code !== 'incomplete');
  $('#verdict').hidden = live ? shown.length === 0 : !grade;
  $('#verdict').className = `card wide ${live ? 'doubtful' : grade}`;
  $('#verdict h2').replaceChildren(...(live ? ['Doubts so far'] : [`Verdict: ${grade}`, element('small', {}, GRADES[grade])]));
  $('#verdict ul').replaceChildren(...shown.map(({code, message, frame: index}) => {
    const first = frames.find((frame) => frame.index >= index);
    const link = first ? [' ', element('a', {href: '#', onclick: () => Boolean(onChoose(first))}, 'Show')] : [];
    return element('li', {}, message, ...link, element('code', {}, code));
  }));
}

// Stretches of frames that were not fully tracked, each a link to its start.
function troubles(frames, onChoose) {
  const stretches = [];
  frames.forEach((frame, i) => {
    if (frame.status === frames[i - 1]?.status && stretches.at(-1)?.last === frames[i - 1]) stretches.at(-1).last = frame;
    else if (!['tracked', 'dropped', ...(frame.recording ? ['other map'] : [])].includes(frame.status)) stretches.push({first: frame, last: frame});
  });
  return stretches.slice(0, 50).map(({first, last}) => element('li', {},
    element('a', {href: '#', onclick: () => Boolean(onChoose(first))}, first === last ? `Frame ${ownIndex(first)}` : `Frames ${ownIndex(first)} to ${ownIndex(last)}`),
    `: ${STATUSES[first.status][1].replace(/^./, (letter) => letter.toLowerCase())}.`));
}

function showWarnings(run, onChoose) {
  const items = [...run.warnings.map((text) => element('li', {className: 'warning'}, text)), ...troubles(run.frames, onChoose)];
  $('#warnings ul').replaceChildren(...(items.length ? items : [element('li', {className: 'note'}, 'None.')]));
}

function showBreaks(run, onChoose) {
  $('#breaks').hidden = run.breaks.length === 0;
  $('#breaks div').replaceChildren(...run.breaks.map((gap) => element('button',
    {onclick: () => onChoose(run.frames.find((frame) => frame.index === gap.frame))},
    ...(gap.jpeg ? [element('img', {src: jpeg(gap.jpeg), alt: ''})] : []), `Frame ${gap.frame}: ${gap.cause}`)));
}

function showRecordings({recordings}, onChoose) {
  $('#recordings').hidden = recordings.length < 2;
  $('#recordings table').replaceChildren(...recordings.flatMap(({name, colour, frames}) =>
    [...new Set(frames.map((frame) => frame.map))].filter(Boolean).map((map) => {
      const own = frames.filter((frame) => frame.map === map);
      return row(swatch(name, colour), element('a', {href: '#', onclick: () => Boolean(onChoose(own[0]))}, `map ${map}`), `${count(own.length)} frames`);
    })));
}

// The page numbers a merged result's frames through all its recordings.
const ownIndex = (frame) => frame.index - (frame.recording?.shift ?? 0);
const frameName = (run, index) => {
  const frame = run.recordings.length > 1 && run.frames.find((other) => other.index === index);
  return frame ? `${ownIndex(frame)} of ${frame.recording.name}` : index;
};

function showMapChoice(run, shown) {
  $('#maps').hidden = run.maps.length < 2;
  $('#maps').replaceChildren(...run.maps.map((map, i) => element('option', {value: i + 1, selected: i + 1 === shown},
    `Map ${i + 1}: ${count(run.frames.filter((frame) => frame.map === i + 1).length)} frames`)));
}

function showFacts(run) {
  $('#scores').hidden = !run.scores;
  $('#scores table').replaceChildren(...(run.scores ?? []).map(([key, value, meaning]) => row(key, value.toFixed(3), meaning)));
  const longest = Math.max(1e-9, ...Object.values(run.stages));
  $('#stages table').replaceChildren(...Object.entries(run.stages).map(([stage, seconds]) => {
    const bar = element('div', {className: 'bar'});
    bar.style.width = `${100 * seconds / longest}%`;
    return row(STAGE_NAMES[stage] ?? stage, `${seconds.toFixed(2)} s`, bar);
  }));
  if ($('#parts div').childElementCount === 0) {
    const parts = Object.entries(run.pipeline).filter(([, part]) => part.type).map(([slot, {type, ...options}]) =>
      element('details', {}, element('summary', {}, element('span', {}, slot), type), element('pre', {}, JSON.stringify(options, null, 2))));
    $('#parts div').append(element('p', {className: 'note'}, run.pipeline.description), ...parts);
  }
}

// Draws a picture, then lets `overlay` draw on it with the picture's width and height.
function paintPicture(canvas, base64, overlay) {
  const image = canvas.latest = new Image();
  image.onload = () => {
    if (canvas.latest !== image) return;
    const gain = Math.max(1, canvas.clientWidth * devicePixelRatio / image.width);
    Object.assign(canvas, {width: gain * image.width, height: gain * image.height});
    const ctx = canvas.getContext('2d');
    ctx.drawImage(image, 0, 0, canvas.width, canvas.height);
    ctx.fillStyle = ctx.strokeStyle = '#5dff9b';
    overlay(ctx, canvas.width, canvas.height);
  };
  image.src = jpeg(base64);
}

function showMask({mask}) {
  $('#mask').hidden = !mask;
  if (!mask) return;
  paintPicture($('#mask canvas'), mask.jpeg, (ctx, width, height) => {
    const runs = floats(mask.hidden);
    for (let i = 0; i < runs.length; i += 4) ctx.rect(runs[i] * width, runs[i + 1] * height, runs[i + 2] * width, runs[i + 3] * height);
    ctx.fillStyle = '#ff303080';
    ctx.fill();
  });
}

function nearestThumbnail(thumbnails, index) {
  return thumbnails.reduce((best, thumbnail) => Math.abs(thumbnail.frame - index) < Math.abs(best.frame - index) ? thumbnail : best, thumbnails[0]);
}

function showFrame(run, frame) {
  $('#frame-card h2').replaceChildren(`Frame ${frameName(run, frame.index)}`,
    element('small', {}, `${(frame.time - (frame.recording ?? run).frames[0].time).toFixed(2)} s in, ${frame.inliers} inliers, ${frame.ms} ms`));
  const loop = run.loops.find((closed) => closed.frame === frame.index);
  $('#frame-card .lead').textContent = STATUSES[frame.status][1] + (loop ? `, and a loop closed with frame ${frameName(run, loop.matchedFrame)}.` : '.')
    + (frame.doubtful ? ' The verdict doubts this pose.' : '');
  const thumbnail = nearestThumbnail(run.thumbnails, frame.index);
  $('#frame-card canvas').hidden = !thumbnail;
  $('#frame-card .note').textContent = thumbnail ? `The keyframe at frame ${frameName(run, thumbnail.frame)}: ${thumbnail.landmarks} of its ${thumbnail.corners} features show landmarks.` : '';
  if (thumbnail) {
    paintPicture($('#frame-card canvas'), thumbnail.jpeg, (ctx, width, height) => {
      const places = floats(thumbnail.features);
      for (let i = 0; i < places.length; i += 2) ctx.fillRect(places[i] * width - 1, places[i + 1] * height - 1, 2.5, 2.5);
    });
  }
}

// Thumbnails from all over the frames that the timeline shows.
function showStrip(run, {min, max}, onChoose) {
  const slots = Math.floor($('#strip').clientWidth / 130);
  const thumbnails = new Set(Array.from({length: slots}, (_, i) => nearestThumbnail(run.thumbnails, min + (max - min) * (i + 0.5) / slots)));
  $('#strip').replaceChildren(...[...thumbnails].filter(Boolean).map((thumbnail) => element('button',
    {title: `Frame ${thumbnail.frame}`, onclick: () => onChoose(run.frames.find((frame) => frame.index === thumbnail.frame))},
    element('img', {src: jpeg(thumbnail.jpeg), alt: `Frame ${thumbnail.frame}`}))));
}

function showCurrent({frame, inliers, jpeg: picture, tracks}) {
  $('#now').hidden = false;
  $('#now h2').replaceChildren(`Now: frame ${frame}`, element('small', {}, inliers ? `${inliers} inliers` : 'no pose'));
  paintPicture($('#now canvas'), picture, (ctx, width, height) => {
    const ends = floats(tracks);
    for (let i = 0; i < ends.length; i += 4) {
      ctx.moveTo(ends[i] * width, ends[i + 1] * height);
      ctx.lineTo(ends[i + 2] * width, ends[i + 3] * height);
      ctx.fillRect(ends[i + 2] * width - 1.5, ends[i + 3] * height - 1.5, 3, 3);
    }
    ctx.stroke();
  });
}
