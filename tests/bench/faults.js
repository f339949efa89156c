// Plants one fault in copies of valid documents, and counts how often each validator reports
// exactly one fault, at the planted place.
//
// Planting is seeded, and knows nothing of any validator's reports. A copy is kept if every
// validator accepts the original and rejects the copy. All are judged alike, by the instance
// location of each error in their JSON output. For a changed value the place is that value. For a
// missing or misspelt key it is the object, or the member under either spelling.
//
// A second figure forgives repeats and echoes: errors at one location count once, and not at all
// if another is at a location inside it.
'use strict';

const {spawnSync} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const {compileAjv, sourcemetaBinary} = require('./peers');

const USAGE = `usage: make bench-faults SETS=FOLDER
FOLDER holds NAME/schema.json and NAME/instances.jsonl, with one valid document on each line.
With MISSES=FILE in the environment, the cases that jsv gets wrong are written there.`;
const TARGET_PERCENT = 95;
const DOCUMENTS_PER_SET = 300;
const TRIES = 8;

let seed = Number(process.env.SEED ?? 1);

function randomBelow(limit) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor(seed / 2 ** 32 * limit);
}

const pick = list => list[randomBelow(list.length)];
const typeOf = value => value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
const step = key => '/' + String(key).replaceAll('~', '~0').replaceAll('/', '~1');

// Every member and item, with the pointer to what holds it.
function slotsOf(holder, pointer = '') {
    if (holder === null || typeof holder !== 'object') return [];
    return Object.entries(holder).flatMap(
        ([key, value]) => [{holder, key, value, pointer}, ...slotsOf(value, pointer + step(key))]);
}

function misspell(word) {
    const at = randomBelow(word.length - 1), head = word.slice(0, at), tail = word.slice(at + 2);
    const [a, b] = [word[at], word[at + 1]];
    return head + pick([b + a, b, a + a + b, 'q' + b]) + tail;
}

function replace({holder, key, pointer}, value) {
    holder[key] = value;
    return [pointer + step(key)];
}

// Keeps the member's place among the others. Returns nothing if the new key is taken.
function rename({holder, key, pointer}, newKey) {
    if (newKey in holder) return null;
    for (const [name, value] of Object.entries(holder)) {
        delete holder[name];
        holder[name === key ? newKey : name] = value;
    }
    return [pointer, pointer + step(key), pointer + step(newKey)];
}

function remove({holder, key, pointer}) {
    delete holder[key];
    return [pointer, pointer + step(key)];
}

const isMember = slot => !Array.isArray(slot.holder);

// For each kind: where it can be planted, and how. Planting returns the right locations.
const KINDS = {
    'wrong type': {
        suits: () => true,
        plant: slot =>
            replace(slot, pick(['text', 7, true, null, [],
                                {}].filter(other => typeOf(other) !== typeOf(slot.value)))),
    },
    'misspelt key': {
        suits: slot => isMember(slot) && slot.key.length > 1,
        plant: slot => rename(slot, misspell(slot.key)),
    },
    'bad enum value': {
        suits: (slot, constants) => constants.has(slot.value),
        plant: slot =>
            replace(slot, slot.value.length > 1 && randomBelow(2) ? misspell(slot.value) : 'bogus'),
    },
    'missing key': {suits: isMember, plant: remove},
    'out of range': {
        suits: slot => typeof slot.value === 'number',
        plant: slot => replace(slot, pick([-1, -1e6, 1e9])),
    },
};

function constantsOf(schema) {
    return new Set(slotsOf(schema)
                       .flatMap(({key, value}) => key === 'enum' || key === 'const' ? value : [])
                       .filter(value => typeof value === 'string'));
}

// Most changes leave a document valid, so each kind is tried in a few places.
function plantFaults(lines, schema, isValid) {
    const constants = constantsOf(schema), cases = [];
    for (const original of lines) {
        for (const [kind, {suits, plant}] of Object.entries(KINDS)) {
            for (let tries = 0; tries < TRIES; tries++) {
                const document = JSON.parse(original);
                const slot = pick(slotsOf(document).filter(slot => suits(slot, constants)));
                if (!slot) break;
                const places = plant(slot);
                if (places && !isValid(document)) {
                    cases.push({kind, places, line: JSON.stringify(document)});
                    break;
                }
            }
        }
    }
    return cases;
}

// For a command that prints a JSON object for each line: the errors' locations, for each line.
function runCommand(command, options, lines) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'jsv-faults-'));
    const file = path.join(folder, 'cases.jsonl');
    fs.writeFileSync(file, lines.join('\n') + '\n');
    const {stdout, stderr} =
        spawnSync(command, ['validate', ...options, file], {encoding: 'utf8', maxBuffer: 2 ** 29});
    fs.rmSync(folder, {recursive: true});
    const results = stdout.split(/\n(?=\{)/).filter(Boolean).map(text => JSON.parse(text));
    if (results.length !== lines.length)
        throw new Error(`${command}: ${results.length} of ${lines.length} results\n${stderr}`);
    return results.map(result => (result.errors ?? []).map(error => error.instanceLocation));
}

// Each takes lines, and gives the locations of each line's errors.
function validatorsFor(jsv, peers, schemaFile, schema) {
    const sourcemeta = sourcemetaBinary(peers);
    const ajv = validate => lines => lines.map(
        line => validate(JSON.parse(line)) ? [] : validate.errors.map(error => error.instancePath));
    return {
        'jsv': lines => runCommand(jsv, ['--output', 'json', schemaFile], lines),
        'Ajv, all errors': ajv(compileAjv(peers, schema, {allErrors: true})),
        'Ajv, first error': ajv(compileAjv(peers, schema)),
        'Sourcemeta': lines => runCommand(sourcemeta, ['--continue', '--json', schemaFile], lines),
    };
}

// The cases of one set, each with the locations that each validator reported.
function measureSet(jsv, peers, folder) {
    const schemaFile = path.join(folder, 'schema.json');
    const schema = JSON.parse(fs.readFileSync(schemaFile, 'utf8'));
    const validators = Object.entries(validatorsFor(jsv, peers, schemaFile, schema));
    const judge = cases => {
        for (const [name, validate] of cases.length ? validators : [])
            validate(cases.map(one => one.line))
                .forEach((locations, i) => (cases[i].reports ??= {})[name] = locations);
        return cases;
    };
    const verdicts = one => Object.values(one.reports).map(locations => !locations.length);
    const all = fs.readFileSync(path.join(folder, 'instances.jsonl'), 'utf8').trim().split('\n');
    const stride = Math.ceil(all.length / DOCUMENTS_PER_SET);
    const valid = judge(all.filter((_, i) => i % stride === 0).map(line => ({line})))
                      .filter(one => !verdicts(one).includes(false));
    return judge(plantFaults(valid.map(one => one.line), schema, compileAjv(peers, schema)))
        .filter(one => !verdicts(one).includes(true))
        .map(one => ({set: path.basename(folder), ...one}));
}

const isExact = (locations, places) => locations.length === 1 && places.includes(locations[0]);

function isForgiven(locations, places) {
    const isEcho = location => locations.some(other => other.startsWith(location + '/'));
    return isExact([...new Set(locations)].filter(location => !isEcho(location)), places);
}

const percent = (cases, name, isRight) =>
    100 * cases.filter(one => isRight(one.reports[name], one.places)).length / cases.length;

function printTable(cases) {
    const names = Object.keys(cases[0].reports);
    const print = (label, count, cells) => console.log(
        label.padEnd(28) + String(count).padStart(6) + cells.map(x => x.padStart(18)).join(''));
    const printRow = (label, some, isRight = isExact) =>
        print(label, some.length, names.map(name => percent(some, name, isRight).toFixed(1) + '%'));
    print('one fault, in its place', 'cases', names);
    for (const field of ['set', 'kind']) {
        for (const label of new Set(cases.map(one => one[field])))
            printRow(label, cases.filter(one => one[field] === label));
        console.log();
    }
    printRow('all', cases);
    printRow('all, forgiving echoes', cases, isForgiven);
}

function main([jsv, peers, sets]) {
    if (!sets) {
        console.error(USAGE);
        return 2;
    }
    const cases = fs.readdirSync(sets)
                      .sort()
                      .map(name => path.join(sets, name))
                      .filter(folder => fs.existsSync(path.join(folder, 'instances.jsonl')))
                      .flatMap(folder => measureSet(jsv, peers, folder));
    if (!cases.length) {
        console.error(`no fault could be planted in ${sets}`);
        return 2;
    }
    printTable(cases);
    const misses = cases.filter(one => !isExact(one.reports.jsv, one.places));
    if (process.env.MISSES)
        fs.writeFileSync(process.env.MISSES,
                         misses.map(one => JSON.stringify(one) + '\n').join(''));
    return percent(cases, 'jsv', isExact) >= TARGET_PERCENT ? 0 : 1;
}

process.exitCode = main(process.argv.slice(2));
