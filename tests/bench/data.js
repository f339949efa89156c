// Seeded schemas and records for the speed benchmark. A set is {name, schema, lines}.
'use strict';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';
const RECORDS = 20000;

let seed = 1;

function random() {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
}

const below = limit => Math.floor(random() * limit);
const pick = list => list[below(list.length)];
const times = (count, make) => Array.from({length: count}, (_, i) => make(i));
const letters = (alphabet, count) => times(count, () => pick(alphabet)).join('');
const word = () => letters('abcdefghiklmnoprstuvw', 3 + below(8));
const hex = count => letters('0123456789abcdef', count);
const sentence = () => times(2 + below(9), word).join(' ');
const maybe = value => random() < 0.6 ? value : undefined;

function shuffled(list) {
    for (let i = list.length - 1; i > 0; i--) {
        const j = below(i + 1);
        [list[i], list[j]] = [list[j], list[i]];
    }
    return list;
}

const closed = (properties, required = []) =>
    ({type: 'object', properties, required, additionalProperties: false});
const STRING = {
    type: 'string'
};

function set(name, schema, record) {
    return {
        name,
        schema: {$schema: DIALECT, ...schema},
        lines: times(RECORDS, () => JSON.stringify(record()))
    };
}

// Plain nested objects with bounds, enums and a pattern.
function orders() {
    const states = ['new', 'paid', 'packed', 'shipped', 'returned'];
    const line = closed({
        sku: {type: 'string', pattern: '^[a-f0-9]{8}$'},
        title: {type: 'string', maxLength: 200},
        count: {type: 'integer', minimum: 1},
        price: {type: 'number', minimum: 0}
    },
                        ['sku', 'count']);
    const schema = closed({
        id: {type: 'integer'},
        state: {enum: states},
        gift: {type: 'boolean'},
        note: {type: ['string', 'null']},
        lines: {type: 'array', minItems: 1, items: {$ref: '#/$defs/line'}},
        tags: {type: 'array', uniqueItems: true, items: STRING}
    },
                          ['id', 'state', 'lines']);
    return set('orders', {...schema, $defs: {line}},
               () => ({
                   id: below(1e9),
                   state: pick(states),
                   gift: maybe(random() < 0.5),
                   note: maybe(pick([null, sentence()])),
                   lines: times(1 + below(4), () => ({
                                                  sku: hex(8),
                                                  title: maybe(sentence()),
                                                  count: 1 + below(9),
                                                  price: below(1e5) / 100
                                              })),
                   tags: maybe([...new Set(times(below(4), word))]),
               }));
}

// A tagged union. `kinds` sets the size of the schema.
function events(kinds = 24) {
    const shapes = times(kinds, i => ({kind: word() + i, fields: times(3 + below(6), word)}));
    const branch = ({kind, fields}) => closed({
        kind: {const : kind},
        at: {type: 'integer', minimum: 0},
        ...Object.fromEntries(fields.map(name => ['_' + name, STRING]))
    },
                                              ['kind', 'at']);
    return set('events', {oneOf: shapes.map(branch)}, () => {
        const {kind, fields} = pick(shapes);
        return {
            at: below(2e9),
            kind,
            ...Object.fromEntries(fields.map(name => ['_' + name, maybe(sentence())]))
        };
    });
}

// Many optional settings and open maps, as configuration files have.
function settings() {
    const kinds = [
        [{type: 'boolean'}, () => random() < 0.5], [STRING, word],
        [
            {anyOf: [STRING, {type: 'array', items: STRING}]},
            () => pick([word(), times(below(4), word)])
        ],
        [
            {type: 'object', patternProperties: {'^[a-z]+$': STRING}, additionalProperties: false},
            () => Object.fromEntries(times(below(5), () => [word(), sentence()]))
        ]
    ];
    const options = times(120, i => [word() + i, pick(kinds)]);
    const schema = closed(Object.fromEntries(options.map(([name, [rule]]) => [name, rule])));
    return set(
        'settings', schema,
        () => Object.fromEntries(
            times(2 + below(14), () => pick(options)).map(([name, [, make]]) => [name, make()])));
}

function formats() {
    const moment = () => new Date(below(2e9) * 1000).toISOString();
    const makers = {
        'date-time': moment,
        date: () => moment().slice(0, 10),
        uuid: () => [8, 4, 4, 4, 12].map(hex).join('-'),
        uri: () => `https://${word()}.example/${word()}/${word()}?id=${below(1e6)}`,
        email: () => `${word()}.${word()}@${word()}.example`,
    };
    const each = make => Object.fromEntries(Object.keys(makers).map(name => [name, make(name)]));
    return set('formats', closed(each(format => ({type: 'string', format}))),
               () => each(name => makers[name]()));
}

function floats() {
    const schema = {type: 'array', items: {type: 'number', minimum: -180, maximum: 180}};
    const coordinate = () => Number((random() * 360 - 180).toFixed(pick([2, 6, 13])));
    return set('floats', schema, () => times(8 + below(48), coordinate));
}

// GeoJSON's features. The schema is for their collection, which is one branch of a union.
function features() {
    const position = {type: 'array', minItems: 2, items: {type: 'number'}};
    const geometry = (type, coordinates) => closed({type: {const : type}, coordinates}, ['type']);
    const feature = closed({
        type: {const : 'Feature'},
        properties: {type: 'object'},
        geometry: {
            oneOf: [
                geometry('Point', position),
                geometry('LineString', {type: 'array', items: position})
            ]
        }
    },
                           ['type', 'geometry']);
    const collection =
        closed({type: {const : 'FeatureCollection'}, features: {type: 'array', items: feature}},
               ['type', 'features']);
    const point = () => times(2, () => Number((random() * 180 - 90).toFixed(6)));
    return set('features', {oneOf: [feature, collection]},
               () => ({
                   type: 'Feature',
                   properties: {name: sentence()},
                   geometry: pick([
                       {type: 'Point', coordinates: point()},
                       {type: 'LineString', coordinates: times(2 + below(9), point)}
                   ])
               }));
}

// The record with one value, at any depth, changed to another type.
function spoil(line) {
    const top = [JSON.parse(line)];
    let holder = top, key = 0;
    while (holder[key] && typeof holder[key] === 'object' && Object.keys(holder[key]).length)
        [holder, key] = [holder[key], pick(Object.keys(holder[key]))];
    holder[key] = typeof holder[key] === 'string' ? 7 : 'seven';
    return JSON.stringify(top[0]);
}

const PLAIN_KEY = /^[a-z_]\w{5,}$/i;

// In block style, with every scalar as JSON spells it.
function toYaml(value, indent = '') {
    if (!value || typeof value !== 'object' || !Object.keys(value).length)
        return ' ' + JSON.stringify(value) + '\n';
    const name = key => PLAIN_KEY.test(key) ? key : JSON.stringify(key);
    const label = key => Array.isArray(value) ? '-' : name(key) + ':';
    const entry = key => indent + label(key) + toYaml(value[key], indent + '  ');
    return '\n' + Object.keys(value).map(entry).join('');
}

module.exports = {
    orders,
    events,
    settings,
    formats,
    floats,
    features,
    shuffled,
    spoil,
    toYaml
};
