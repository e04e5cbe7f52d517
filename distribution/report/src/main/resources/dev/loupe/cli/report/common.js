const $ = (selector) => document.querySelector(selector);

// Text is only ever added as text nodes, so nothing in it can be markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function swatch(name, colour) {
  const mark = element('i');
  mark.style.background = colour;
  return element('span', {className: 'swatch'}, mark, name);
}

function bytes(base64) {
  const text = atob(base64 ?? '');
  const decoded = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) decoded[i] = text.charCodeAt(i);
  return decoded;
}

const floats = (base64) => new Float32Array(bytes(base64).buffer);

// The greatest 1, 2 or 5 times a power of ten that fits.
function roundLength(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((power * [5, 2, 1].find((step) => step * power <= most * 1.0001)).toPrecision(1));
}
