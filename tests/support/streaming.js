// Streamed and held documents give the same bytes of output, for any --jobs, from a file or a pipe.
// A low --max-size makes jsv stream arrays of a few kilobytes, and --pass makes it hold them.
//
// usage: node streaming.js JSV ROUNDS [LARGEST_ARRAY_IN_BYTES]
'use strict';

const assert = require('assert');
const {spawnSync} = require('child_process');
const fs = require('fs');

const [jsv, rounds, largest = 300000] = process.argv.slice(2);
const MAX_SIZE = 20000;
let state = Number(process.env.JSV_SEED ?? 1);

function below(limit) {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor(state / 2 ** 32 * limit);
}

const pick = choices => choices[below(choices.length)];
const times = (length, make) => Array.from({length}, (_, index) => make(index));

// Strings that look like structure, so that a cut inside one, or inside an escape, would show.
const words = () =>
    times(below(8), () => pick(['"', '\\', '\\"', '],[', '},{"', 'é', '😀', '\n', ',', 'x']))
        .join('');

const RECORD = {
    type: 'object',
    required: ['id'],
    properties: {
        id: {type: 'integer', minimum: 0},
        name: {type: 'string'},
        old: {deprecated: true},
        fill: {default: [1]},
        tags: {items: {type: 'array'}},
    },
};

function items() {
    const rarity = pick([1e9, 1e9, 3000, 300, 4]), count = 300 + below(largest / 50);
    const isFlat = !below(5);
    const good = id =>
        isFlat ? id : {id, name: words(), tags: times(below(3), () => [words()]), z: 1};
    const isLong = id => !isFlat && id % 97 < 3 && id < 600;
    const list = times(count, id => isLong(id) ? {id, name: 'x'.repeat(below(6000))} : good(id));
    return list.map((item, id) => below(rarity) ? item : pick([
                        {id: -id}, {id, name: id}, {id, nmae: 'x'}, {id, old: 1}, {}, words(),
                        list[below(count)], {id: below(count), name: 'again'}, 0.5
                    ]));
}

function arraySchema() {
    const item = {anyOf: [{type: 'integer'}, {$ref: '#/$defs/record'}]};
    const extra =
        pick(
            [
                {}, {}, {minItems: 2000}, {maxItems: 1000}, {uniqueItems: true},
                {uniqueKeys: [['name', 'id'], ['id']]}, {contains: {const : 0.5}},
                {contains: {type: 'object'}, maxContains: 900},
                {contains: {type: 'string'}, minContains: 3},
                {prefixItems: [{type: 'string'}, true]}, {not: {items: {not: {const : 0.5}}}},
                {oneOf: [{items: {type: 'integer'}}, {items: {type: 'object'}}]}, {type: 'object'},
                {
                    if: {contains: {type: 'string'}}, then: {maxItems: 3}
                }
            ]);
    return below(2) ? {items: item, ...extra} : {allOf: [extra, {items: item}]};
}

// Each takes a value with its schema, and puts something around both.
const WRAPPERS = [
    ([value, schema]) => [{count: 1, data: value}, {properties: {data: schema}}],
    ([value, schema]) => [{'a"/\\': value, 'count': 'x'}, {
        required: ['next'],
        properties: {count: {type: 'integer'}},
        additionalProperties: schema
    }],
    ([value, schema]) => [{features: value, type: pick(['Many', 'Many', 'One', 'Mny'])}, {
        oneOf: [
            {properties: {type: {const : 'One'}, features: {items: {type: 'null'}}}},
            {properties: {type: {const : 'Many'}, features: schema}},
        ]
    }],
    ([value, schema]) => [{x1: value, kind: pick(['a', 'b', 3]), x2: value},
                          {
                              properties: {kind: {type: 'string'}},
                                  if: {properties: {kind: {const : 'a'}}},
                                  then: {patternProperties: {'^x': schema}},
                                  unevaluatedProperties: pick([true, false]),
                          }],
    ([value, schema]) => [[
        ...times(pick([0, 2000]), () => ({})), {rows: value},
        ...times(pick([0, 1, 3000]), () => ({}))
    ],
                          {items: {properties: {rows: schema}}, maxItems: 2500}],
];

function spoil(text) {
    const at = below(text.length);
    return pick([
        text.slice(0, at), text.slice(0, at) + pick([...'}]",:x\\']) + text.slice(at + below(2)),
        `${text} x`, text.replace(/}\s*$/, ', "data": 1, "features": 2, "x1": 3}')
    ]);
}

function example() {
    let pair = [items(), arraySchema()];
    for (let depth = below(3); depth > 0; depth--) pair = pick(WRAPPERS)(pair);
    let text = JSON.stringify(pair[0], null, pick([0, 0, 1]));
    text = pick([text, text, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r')]);
    const isSpoilt = !below(6);
    fs.writeFileSync('schema.json', JSON.stringify({...pair[1], $defs: {record: RECORD}}));
    fs.writeFileSync('data.json', isSpoilt ? spoil(text) : `${text}\n`);
    return isSpoilt;
}

// Standard error and standard output go to one file, so that their order counts too.
function run(command, {keepsOutput = true, piped = false} = {}) {
    const out = fs.openSync('out', 'w');
    const {status} = spawnSync(jsv, piped ? command : [...command, 'data.json'], {
        input: piped ? fs.readFileSync('data.json') : undefined,
        stdio: ['pipe', keepsOutput ? out : 'ignore', out],
    });
    fs.closeSync(out);
    return `${fs.readFileSync('out', 'utf8')}exit ${status}\n`;
}

function assertSame(command, held, isSpoilt) {
    // Where a syntax error hides the end of a string, the rest may be over the low limit.
    const streamed = [...command, '--max-size', String(isSpoilt ? 10 * MAX_SIZE : MAX_SIZE)];
    const what = `seed ${process.env.JSV_SEED ?? 1}: ${streamed.join(' ')}`;
    fs.writeFileSync('expected', held);
    assert.ok(run([...streamed, '--jobs', pick(['1', '2', '5'])]) === held, `file, ${what}`);
    const named = isSpoilt || below(2) ? ['--input', 'json'] : [];
    const piped = run([...streamed, ...named], {piped: true});
    assert.ok(command.includes('sarif') || piped.replaceAll('<stdin>', 'data.json') === held,
              `pipe ${named.join(' ')}, ${what}`);
}

const OPTIONS = [
    [],
    [],
    ['--max-errors', '0'],
    ['--first-error'],
    ['-o', 'json'],
    ['-o', 'pretty'],
    ['-o', 'basic'],
    ['-o', 'detailed'],
    ['-o', 'sarif'],
    ['-o', 'summary'],
    ['-q'],
    ['--warnings', 'on'],
    ['--all-branches'],
    ['--ignore', 'type'],
    ['--prune', '--undeclared'],
    ['--no-optimize'],
];

const outcomes = new Set();
for (let round = 0; round < rounds * Number(process.env.JSV_ROUNDS ?? 1); round++) {
    const isSpoilt = example();
    const command = ['validate', 'schema.json', '--unique-keys', ...pick(OPTIONS)];
    const held = run([...command, '--pass', 'invalid'], {keepsOutput: false});
    outcomes.add(held.slice(-2, -1));
    assertSame(command, held, isSpoilt);
    // With no place for its temporary file, prune holds the document.
    if (round % 3 === 0) {
        const prune = ['prune', 'schema.json', '--undeclared', '--fill-defaults'];
        process.env.TMPDIR = 'missing';
        const whole = run(prune);
        process.env.TMPDIR = '.';
        if (fs.statSync('data.json').size > 0) assertSame(prune, whole, isSpoilt);
    }
}
assert.ok([...outcomes].every(code => code === '0' || code === '1'), 'an exit code is not 0 or 1');
assert.ok(rounds < 12 || outcomes.size === 2, 'all the documents have the same verdict');
