// What the Node tests of pruning, bundling and generated JavaScript share: TAP, a scratch folder,
// running jsv, seeded random choices, and the outside data that some of them read.
'use strict';

const {spawnSync} = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const vm = require('node:vm');

const JSV = path.resolve(process.env.JSV ?? path.join(__dirname, '../../build/jsv'));
const SUITE = process.env.JSV_SUITE && path.resolve(process.env.JSV_SUITE);
const STORE = process.env.JSV_CORPORA && path.resolve(process.env.JSV_CORPORA, 'schemastore');
const DIALECTS = ['3', '4', '6', '7', '2019-09', '2020-12', 'v1'];

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'jsv-'));
let testCount = 0;
process.on('exit', () => {
    fs.rmSync(scratch, {recursive: true});
    console.log(`1..${testCount}`);
});

// `body` returns what went wrong, as a list. It is skipped if there is a `skipReason`.
function test(name, body, skipReason) {
    const faults = skipReason ? [] : body();
    for (const fault of faults.slice(0, 20))
        console.log(`# ${fault.replaceAll('\n', ' ').slice(0, 2000)}`);
    const skip = skipReason ? ` # skip ${skipReason}` : '';
    console.log(`${faults.length ? 'not ok' : 'ok'} ${++testCount} ${name}${skip}`);
    if (faults.length) process.exitCode = 1;
}

function jsv(args, options) {
    const env = {...process.env, JSV_CACHE_DIR: path.join(scratch, 'cache')};
    return spawnSync(JSV, args,
                     {cwd: scratch, env, encoding: 'utf8', maxBuffer: 1 << 30, ...options});
}

function save(name, text) {
    fs.writeFileSync(path.join(scratch, name), text);
    return path.join(scratch, name);
}

const toLines = values => values.map(value => JSON.stringify(value) + '\n').join('');
const fromLines = text => text.split('\n').filter(Boolean).map(line => JSON.parse(line));

// What jsv says of each value, as a list of booleans.
function verdicts(args, values) {
    const run = jsv(['validate', '-i', 'ndjson', '-o', 'flag', ...args], {input: toLines(values)});
    return fromLines(run.stdout).map(result => result.valid);
}

// The generated `validate` function. Throws what jsv said if there is none.
function compile(args, options) {
    const run = jsv(['compile', '--target', 'js', ...args], options);
    if (run.status !== 0) throw new Error(run.stderr);
    return vm.compileFunction(`${run.stdout}\nreturn validate;`)();
}

// The groups of one dialect of the official suite, without those about formats and content.
function suiteGroups(dialect) {
    const folder = path.join(SUITE, 'tests', dialect === 'v1' ? dialect : `draft${dialect}`);
    return ['.', 'optional']
        .flatMap(part => fs.readdirSync(path.join(folder, part)).map(name => path.join(part, name)))
        .filter(file => file.endsWith('.json'))
        .filter(file => !/^optional.(content|format-assertion|format-annotation)\.json$/.test(file))
        .flatMap(file => JSON.parse(fs.readFileSync(path.join(folder, file)))
                             .map(group => ({...group, file})));
}

const suiteOptions = dialect => ['--dialect', dialect, '--offline', '--map',
                                 `http://localhost:1234/=${SUITE}/remotes/`];

// The rows of the SchemaStore corpus, by schema and options: {schema, options, instances}.
function storeGroups() {
    const groups = new Map();
    const rows = fs.readFileSync(path.join(STORE, 'verdicts.tsv'), 'utf8').trim().split(/\r?\n/);
    for (const [schema, instance, , flags] of rows.slice(1).map(row => row.split('\t'))) {
        const options = (flags ?? '').split(' ').filter(Boolean);
        if (!groups.has(schema + flags))
            groups.set(schema + flags, {schema, options, instances: []});
        groups.get(schema + flags).instances.push(path.join(STORE, instance));
    }
    return [...groups.values()];
}

// Choices that are the same on every run: a linear congruential generator's high bits.
function seeded(seed) {
    const below = limit => {
        seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
        return Math.floor(seed / 2 ** 32 * limit);
    };
    const pick = choices => choices[below(choices.length)];
    const several = (most, make) => Array.from({length: below(most + 1)}, make);
    return {below, pick, several};
}

const KEYS = ['a', 'b', 'c', 'ab', '__proto__', 'constructor'];
const SCALARS = [null, true, false, 0, 1, 2, -1, 1.5, 0.3, '', 'a', 'ab', '1', '1.0', 'true', '0'];

function randomValue(random, depth) {
    const inner = () => randomValue(random, depth - 1);
    switch (depth > 0 ? random.below(4) : 0) {
        case 0:
            return random.pick(SCALARS);
        case 1:
            return random.several(3, inner);
        default:
            return Object.fromEntries(random.several(4, () => [random.pick(KEYS), inner()]));
    }
}

// A 2020-12 schema of these keywords. A `$ref` goes only where it cannot loop on one value.
function randomSchema(random, keywords) {
    const {below, pick, several} = random;
    const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
    const some = make => [make(), ...several(2, make)];
    const names = () => [...new Set(some(() => pick(KEYS)))];
    const byKey = (keys, make) => Object.fromEntries(some(() => [pick(keys), make()]));
    function schema(depth, targets) {
        const same = () => schema(depth - 1, targets);
        const inner = () => schema(depth - 1, ['#', '#/$defs/x', '#/$defs/y']);
        const MAKERS = [
            [/^\$ref/, () => pick(targets)],
            [/^type/, () => [...new Set(some(() => pick(TYPES)))]],
            [/^(const|default)/, () => randomValue(random, 2)],
            [/^enum/, () => some(() => randomValue(random, 1))],
            [/^multipleOf/, () => pick([0.1, 0.5, 2])],
            [/^(min|max|exclusive)/, () => below(3)],
            [/^pattern$/, () => pick(['^a', 'b$', '\\d'])],
            [/^uniqueItems/, () => true],
            [/^uniqueKeys/, () => [names()]],
            [/^required/, names],
            [/^dependentRequired/, () => byKey(KEYS, names)],
            [/^dependentSchemas/, () => byKey(KEYS, same)],
            [/^properties/, () => byKey(KEYS, inner)],
            [/^patternProperties/, () => byKey(['^a', 'b$', 'o'], inner)],
            [/^prefixItems/, () => some(inner)],
            [/Of$/, () => some(same)],
            [/^(not|if|then|else)/, same],
            [/^(additional|unevaluated)/, () => below(2) ? false : inner()],
            [/^/, inner],
        ];
        if (depth < 0 || below(12) === 0) return pick([true, true, false, {}]);
        const chosen = [...some(() => pick(keywords)), pick(keywords)].filter(
            keyword => keyword !== '$ref' || targets.length);
        return Object.fromEntries(chosen.map(
            keyword => [keyword, MAKERS.find(([pattern]) => pattern.test(keyword))[1]()]));
    }
    const $defs = {x: schema(1, ['#/$defs/y']), y: schema(1, [])};
    return {...schema(2, ['#/$defs/x', '#/$defs/y']), $defs};
}

module.exports = {
    DIALECTS,
    STORE,
    SUITE,
    compile,
    fromLines,
    jsv,
    noStore : !STORE && 'JSV_CORPORA is not set',
    noSuite : !SUITE && 'JSV_SUITE is not set',
            randomSchema,
            randomValue,
            save,
            seeded,
            storeGroups,
            suiteGroups,
            suiteOptions,
            test,
            toLines,
            verdicts,
};
