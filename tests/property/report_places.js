// Seeded schemas and instances, to show that every fault is where its report says. The instances
// are laid out here, at random, so the position of each value and key is known beforehand.
'use strict';

const assert = require('assert');
const path = require('path');
const {jsv, jsonLines, test} = require('../support/reports');

const SCHEMAS = Number(process.env.ROUNDS ?? 60), INSTANCES = 60;
const NAMES = ['kind', 'knid', 'size', 'sizes', 'a/b', '~0', '', 'é😀', 'q"\n', '0'];
const SCALARS = [null, true, 0, -3, 2.5, 12, '', 'disk', 'dsik', '漢字\t', '{"size":1}'];
const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];

let state = Number(process.env.SEED ?? 3);

function below(limit) {
    state = (Math.imul(state, 22695477) + 1) >>> 0;
    return (state >>> 12) % limit;
}

const pick = list => list[below(list.length)];
const some = (most, make) => Array.from({length: 1 + below(most)}, make);
const someOf = list => [...new Set(some(3, () => pick(list)))];
const named = make => Object.fromEntries(someOf(NAMES).map(name => [name, make()]));

function randomValue(depth) {
    const inner = () => randomValue(depth - 1);
    return pick(depth ? [() => named(inner), () => named(inner), () => some(3, inner), inner] :
                        [() => pick(SCALARS)])();
}

const ASSERTIONS = [
    () => ({type: someOf(TYPES)}), () => ({const : pick(SCALARS)}), () => ({enum: someOf(SCALARS)}),
    () => ({required: someOf(NAMES)}), () => ({dependentRequired: named(() => someOf(NAMES))}),
    () => ({minimum: 1, multipleOf: 2}), () => ({maxLength: 2, pattern: '^d'}),
    () => ({minItems: 2, uniqueItems: true}), () => ({maxProperties: 1})
];

const APPLICATORS = [
    ...['allOf', 'anyOf', 'anyOf', 'oneOf', 'oneOf', 'prefixItems'].map(
        keyword => make => ({[keyword]: some(3, make)})),
    ...['not', 'items', 'contains', 'propertyNames', 'additionalProperties', 'unevaluatedItems',
        'unevaluatedProperties']
        .map(keyword => make => ({[keyword]: make()})),
    ...['properties', 'properties', 'properties', 'dependentSchemas'].map(
        keyword => make => ({[keyword]: named(make)})),
    make => ({
        if : make(), then : make(), else : make()
    }),
    make => ({patternProperties: {'^s': make(), 'z': make()}}),
    make => ({contentMediaType: 'application/json', contentSchema: make()}),
    () => ({additionalProperties: {$ref: '#'}}),
];

function randomSchema(depth) {
    if (depth < 3 && !below(8)) return !below(3);
    const keywords = () =>
        depth && below(4) ? pick(APPLICATORS)(() => randomSchema(depth - 1)) : pick(ASSERTIONS)();
    return Object.assign({}, ...some(3, keywords));
}

// Text, and for each instance a map from a pointer to the positions of its value and its key.
function layOut(values) {
    let text = '', line = 1, column = 1;
    const add = piece => {
        text += piece;
        [line, column] = piece.endsWith('\n') ? [line + 1, 1] : [line, column + [...piece].length];
    };
    const mark = (places, pointer) => {
        add(pick(['', '', ' ', '\t', '\n', '\r\n']));
        places.set(pointer, [...places.get(pointer) ?? [], `${line}:${column}`]);
    };
    const addValue = (value, pointer, places) => {
        mark(places, pointer);
        if (value === null || typeof value !== 'object') return add(JSON.stringify(value));
        const isArray = Array.isArray(value);
        add(isArray ? '[' : '{');
        Object.entries(value).forEach(([key, inner], i) => {
            const way = `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
            add(i ? ',' : '');
            if (!isArray) {
                mark(places, way);
                add(JSON.stringify(key) + ':');
            }
            addValue(inner, way, places);
        });
        add(isArray ? ']' : '}');
    };
    const maps = values.map(value => {
        const places = new Map();
        addValue(value, '', places);
        add('\n');
        return places;
    });
    return {text, maps};
}

const rounds = Array.from({length: SCHEMAS}, () => {
    const schema = randomSchema(3);
    const {text, maps} = layOut(some(INSTANCES, () => randomValue(3)));
    const run = (...options) => jsonLines(['--assert-content', ...options], schema, text);
    return {schema, maps, run, results: run('-o', 'json')};
});

function forEachResult(check) {
    for (const {schema, maps, results} of rounds) {
        assert.strictEqual(results.length, maps.length);
        results.forEach((result, i) => check(result, maps[i], JSON.stringify({schema, result})));
    }
}

test('every instanceLocation exists, and the position is that of its value or its key', false,
     () => forEachResult(({errors}, places, context) => {
         for (const {instanceLocation, line, column} of errors)
             assert(places.get(instanceLocation)?.includes(`${line}:${column}`), context);
     }));

test('an invalid instance has a fault, and faults come in the order of the file', false,
     () => forEachResult(({valid, errors}, _, context) => {
         assert.strictEqual(valid, errors.length === 0, context);
         const order = errors.map(({line, column}) => line * 1e6 + column);
         assert.deepStrictEqual(order, [...order].sort((a, b) => a - b), context);
     }));

test('no fault is told twice', false,
     () => forEachResult(({errors}, _, context) => {
         const told = errors.map(error => `${error.instanceLocation} ${error.message}`);
         assert.strictEqual(new Set(told).size, told.length, context);
     }));

test('the faults are the same when everything is collected', false, () => {
    for (const {schema, run, results} of rounds)
        assert.deepStrictEqual(run('-o', 'json', '--annotations').map(result => result.errors),
                               results.map(result => result.errors), JSON.stringify(schema));
});

test('every instanceLocation of the standard formats and of --all-branches exists', false, () => {
    const locations = unit => [unit.instanceLocation ?? '',
                               ...(unit.errors ?? unit.annotations ?? []).flatMap(locations)];
    const formats = [['basic'], ['detailed'], ['verbose'], ['json', '--all-branches']];
    rounds.forEach(({schema, maps, run, results}, round) => {
        run('-o', ...formats[round % formats.length]).forEach((unit, i) => {
            assert.strictEqual(unit.valid, results[i].valid);
            assert(locations(unit).every(location => maps[i].has(location)),
                   JSON.stringify(schema));
        });
    });
});

test('every line of json is valid by schemas/output.json', false, () => {
    const lines = rounds.flatMap(round => round.results).map(result => JSON.stringify(result));
    const schema = path.join(__dirname, '../../schemas/output.json');
    const run = jsv(['--assert-formats', schema], lines.join('\n'));
    assert.strictEqual(run.status, 0, run.stdout + run.stderr);
});
