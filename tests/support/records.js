// Prints seeded records for the schema that records.bash writes, some invalid and some broken.
//
// usage: node records.js LAYOUT COUNT [SEED [BAD_PERCENT]]
//   lines    NDJSON, with CRLF, blank and broken lines
//   mixed    the same, with pretty-printed values, several on a line, and long ones
//   array    one well-formed array, an item on each line; also array-flat and array-pretty
'use strict';

const [layout, count, seed = 1, badPercent = 2] = process.argv.slice(2);
let state = Number(seed);

function below(limit) {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor(state / 2 ** 32 * limit);
}

const pick = choices => choices[below(choices.length)];
const isBad = () => below(10000) < badPercent * 100;

function record(id) {
    const length = below(3000) ? below(80) : below(300000);
    const value = {id, name: pick(['é', 'x', '"', '{']).repeat(length), tags: [[id], {}]};
    return isBad() ? pick([{...value, id: -1}, {...value, name: id}, {nmae: 'x'}, id]) : value;
}

const cut = text => text.slice(0, 1 + below(text.length - 1));
const breakLine = text =>
    pick([cut, cut, () => 'oops', line => `${line} x`, line => `${line},`])(text);

function line(id) {
    const text = JSON.stringify(record(id));
    return (isBad() ? breakLine(text) : text) +
        (below(50) ? '\n' : pick(['\r\n', '\n\n', ' \n \n']));
}

function breakDocument(text) {
    const at = below(text.length);
    return pick([cut(text), text.slice(0, at) + pick([...'}]",:x']) + text.slice(at + below(2))]);
}

function mixed(id) {
    if (below(3)) return line(id);
    const text = JSON.stringify(below(2000) ? record(id) : records(3000), null, pick([0, 2, '\t']));
    return (isBad() ? breakDocument(text) : text) + pick(['\n', '\n', '\n', ' ', '']);
}

const records = length => Array.from({length}, (_, id) => record(id));
const joined = make => length => Array.from({length}, (_, id) => make(id)).join('');

const LAYOUTS = {
    'lines': joined(line),
    'mixed': joined(mixed),
    'array': length => `[\n${records(length).map(item => JSON.stringify(item)).join(',\r\n')}\n]\n`,
    'array-flat': length => JSON.stringify(records(length)),
    'array-pretty': length => `${JSON.stringify(records(length), null, 2)}\n`,
};

process.stdout.write(LAYOUTS[layout](Number(count)));
