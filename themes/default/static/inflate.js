// Unpacks what the build has compressed. Safari before 16.4 cannot, so there it is done here, by RFC 1951.
const HEADER_BYTES = { gzip: 10, deflate: 2 };
const ORDER_OF_LENGTHS = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

// A Huffman code: for each length, the symbols that have it.
function codeOf(lengths) {
  const byLength = Array.from({ length: 16 }, () => []);
  lengths.forEach((length, symbol) => byLength[length].push(symbol));
  return byLength;
}

function unpack(bytes) {
  const out = [];
  let at = 0;
  function bits(count) {
    let value = 0;
    for (let place = 0; place < count; place++, at++) value |= ((bytes[at >> 3] >> (at & 7)) & 1) << place;
    if (at > bytes.length * 8) throw new Error("The file is cut short.");
    return value;
  }
  function symbol(code) {
    for (let length = 1, index = 0; length < 16; index -= code[length++].length) {
      index = index * 2 + bits(1);
      if (index < code[length].length) return code[length][index];
    }
    throw new Error("The file is damaged.");
  }
  function ownCodes() {
    const [letters, distances, given] = [bits(5) + 257, bits(5) + 1, bits(4) + 4];
    const [ofLengths, lengths] = [[], []];
    for (const place of ORDER_OF_LENGTHS.slice(0, given)) ofLengths[place] = bits(3);
    const code = codeOf(ofLengths);
    while (lengths.length < letters + distances) {
      const next = symbol(code);
      const times = next < 16 ? 1 : next === 16 ? bits(2) + 3 : next === 17 ? bits(3) + 3 : bits(7) + 11;
      lengths.push(...Array(times).fill(next < 16 ? next : next === 16 ? lengths[lengths.length - 1] : 0));
    }
    return [codeOf(lengths.slice(0, letters)), codeOf(lengths.slice(letters))];
  }
  const fixedCodes = () => [codeOf(Array.from({ length: 288 }, (_, n) => (n < 144 || n >= 280 ? 8 : n < 256 ? 9 : 7))), codeOf(Array(30).fill(5))];
  // Each `step` symbols, one more bit follows.
  function amount(number, step) {
    const extra = Math.floor(number / step) - 1;
    return extra < 1 ? number : ((step + (number % step)) << extra) + bits(extra);
  }

  for (let isLast = 0; !isLast; ) {
    isLast = bits(1);
    const kind = bits(2);
    if (!kind) {
      bits(-at & 7);
      const [length] = [bits(16), bits(16)];
      for (let left = length; left; left--) out.push(bits(8));
      continue;
    }
    const [letters, distances] = kind === 1 ? fixedCodes() : ownCodes();
    for (let next; (next = symbol(letters)) !== 256; ) {
      if (next < 256) out.push(next);
      else {
        const [length, back] = [next === 285 ? 258 : amount(next - 257, 4) + 3, amount(symbol(distances), 2) + 1];
        for (let left = length; left; left--) out.push(out[out.length - back]);
      }
    }
  }
  return Uint8Array.from(out);
}

export async function inflate(bytes, format) {
  if (!window.DecompressionStream) return unpack(bytes.subarray(HEADER_BYTES[format]));
  return new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format))).arrayBuffer());
}
