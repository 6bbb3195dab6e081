// Draws a holder's stamp on the picture of the award's base. The stamp's own PDF operators say where each letter
// stands, so the picture follows the PDF and no design is repeated here.
/* global awardsite */
const QR_ROW_REPEATS = 4;

// One character for each byte, so that places in the text are places in the file.
const asText = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

async function streamIn(bytes, text, number) {
  const start = new RegExp(`(?:^|\\nendobj\\n)${number} 0 obj\\n<<(.*?)/Length (\\d+)>>stream\\n`).exec(text);
  const data = bytes.subarray(start.index + start[0].length).subarray(0, Number(start[2]));
  if (!start[1].includes("/FlateDecode")) return data;
  return awardsite.files.bytes(new Response(new Blob([data]).stream().pipeThrough(new DecompressionStream("deflate"))));
}

async function readStamp(bytes, blank) {
  const text = asText(bytes);
  const ending = /(\/Root [^>]*)>>\nstartxref\n(\d+)\n%%EOF\n$/.exec(text);
  if (ending?.[1] !== blank.trailer) throw new Error("The stamp is of another build.");
  return {
    drawing: asText(await streamIn(bytes, text, blank.objects.drawing)),
    qr: blank.qr && (await streamIn(bytes, text, blank.objects.qr)),
    tableAt: Number(ending[2]),
    end: blank.baseSize + bytes.length,
  };
}

const colour = (parts) => `rgb(${parts.map((part) => Math.round(part * 255))})`;

// Knows only the operators that stamps, and the forms that they repeat, are made of.
function paint(pen, drawing, blank, fonts) {
  let font, size, x, y, rise, path;
  const show = (code) => {
    const [width, outline] = font[code];
    const letter = new Path2D();
    letter.addPath(new Path2D(outline), new DOMMatrix([size, 0, 0, size, x, y + rise]));
    pen.fill(letter);
    x += width * size;
  };
  const operators = {
    q: () => pen.save(),
    Q: () => pen.restore(),
    cm: (...matrix) => pen.transform(...matrix),
    gs: (name) => (pen.globalAlpha = Number(new RegExp(`/${name} <</ca ([\\d.]+)`).exec(blank.resources)[1])),
    rg: (...parts) => (pen.fillStyle = colour(parts)),
    RG: (...parts) => (pen.strokeStyle = colour(parts)),
    w: (width) => (pen.lineWidth = width),
    re: (left, bottom, width, height) => (path = new Path2D()).rect(left, bottom, width, height),
    f: () => pen.fill(path),
    S: () => pen.stroke(path),
    Do: (name) => paint(pen, `q ${blank.forms[name]} Q`, blank, fonts),
    Tf: (name, points) => ([font, size] = [fonts[name], points / 1000]),
    Td: (...start) => ([x, y, rise] = [...start, 0]),
    Ts: (points) => (rise = points),
    TJ(...items) {
      const digits = Object.keys(font)[0].length;
      for (const item of items) {
        if (typeof item === "number") x -= item * size;
        else for (let at = 0; at < item.length; at += digits) show(item.slice(at, at + digits));
      }
    },
  };
  let operands = [];
  for (const [, name, codes, number, operator] of drawing.matchAll(/\/(\w+)|<([0-9a-f]*)>|(-?[\d.]+)|([A-Za-z]+)/g)) {
    if (operator) {
      operators[operator]?.(...operands);
      operands = [];
    } else operands.push(name ?? codes ?? Number(number));
  }
}

// A byte for each module, and 0 is dark. One path leaves no seams between them.
function paintCode(pen, modules, { box: [left, bottom, width], colour: parts }) {
  const side = Math.sqrt(modules.length / QR_ROW_REPEATS);
  const step = width / side;
  pen.beginPath();
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      if (!modules[row * QR_ROW_REPEATS * side + column]) pen.rect(left + column * step, bottom + width - (row + 1) * step, step, step);
    }
  }
  pen.fillStyle = colour(parts);
  pen.fill();
}

// `name` is one that name.js set, if there is any.
function draw(canvas, { blank, picture, stamp }, name, scale = 1) {
  Object.assign(canvas, { width: Math.round(picture.width * scale), height: Math.round(picture.height * scale) });
  const pen = canvas.getContext("2d");
  pen.imageSmoothingQuality = "high";
  pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
  pen.transform(canvas.width / blank.page[0], 0, 0, -canvas.height / blank.page[1], 0, canvas.height);
  if (stamp.qr) paintCode(pen, stamp.qr, blank.qr);
  paint(pen, name?.drawing ?? stamp.drawing, blank, { ...blank.glyphs, ...name?.fonts });
  return canvas;
}

export { readStamp, draw };
