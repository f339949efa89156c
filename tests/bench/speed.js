// Times whole processes, taking turns, and prints how many times faster jsv is than each of the
// others. Every run has to end with the expected verdict. README.md has SETS, ONLY and CHART.
'use strict';

const {execFileSync, spawnSync} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const zlib = require('zlib');
const {barChart} = require('./chart');
const data = require('./data');
const {sourcemetaBinary} = require('./peers');

const BUILD = path.resolve(process.argv[2]), PEERS = path.join(BUILD, 'peers'),
      JSV = path.join(BUILD, 'jsv');
const BYTES = 32e6, FAULTY_BYTES = 8e6, FILES = 10000;
// A run that takes this many seconds is hardly touched by noise, and is not repeated.
const LONG_ENOUGH = 0.4;
const ONE_THREAD = ['--jobs', '1'];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'jsv-bench-'));
process.on('exit', () => fs.rmSync(scratch, {recursive: true}));

// Overwriting would make some file systems flush each file to disk.
function write(name, text) {
    fs.rmSync(path.join(scratch, name), {force: true});
    fs.writeFileSync(path.join(scratch, name), text);
    return path.join(scratch, name);
}

function readSets(folder) {
    const read = (name, file) => fs.readFileSync(path.join(folder, name, file), 'utf8');
    return fs.readdirSync(folder)
        .sort()
        .filter(name => fs.existsSync(path.join(folder, name, 'schema.json')))
        .map(name => ({
                 name,
                 text: read(name, 'schema.json'),
                 schema: JSON.parse(read(name, 'schema.json')),
                 lines: read(name, 'instances.jsonl').split('\n').filter(Boolean),
             }));
}

const schemaFile = set => write('schema.json', set.text ?? JSON.stringify(set.schema, null, 2));

// The lines repeated to about so many bytes, in shuffled order.
function repeated(lines, bytes) {
    const copies =
        Math.max(1, Math.round(bytes / lines.reduce((sum, line) => sum + line.length, 0)));
    return data.shuffled(Array(copies).fill(lines).flat());
}

const streamFile = lines => write('all.jsonl', lines.join('\n') + '\n');

// A job is {schema, data}, with the flags for each tool and the tools that cannot do it. `plain` is
// the same records as NDJSON, for simdjson.
const stream = (set, bytes = BYTES) =>
    ({schema: schemaFile(set), data: streamFile(repeated(set.lines, bytes)), jsv: ONE_THREAD});

// The records in one JSON document. `around` gives its schema and its text from those of their
// array.
function array(set, bytes = BYTES, around = (schema, text) => [schema, text]) {
    const key = set.schema.$schema.includes('draft-04') ? 'id' : '$id';
    const uri = (set.schema[key] ?? 'https://example.com/record').replace(/#$/, '');
    const lines = repeated(set.lines, bytes);
    const [outer, text] = around({type: 'array', items: {$ref: uri}}, `[${lines.join(',\n')}]`);
    const schema = {
        $schema: set.schema.$schema,
        ...outer,
        definitions: {record: {...set.schema, [key]: uri}}
    };
    return {schema: schemaFile({schema}), data: write('all.json', text), plain: streamFile(lines)};
}

const wrapped = set => array(
    set, BYTES,
    (list,
     text) => [{required: ['data'], properties: {data: list}}, `{"page": 1, "data": ${text}}`]);

function compressed(set) {
    const {schema, data: plain} = stream(set);
    return {schema, plain, data: write('all.jsonl.gz', zlib.gzipSync(fs.readFileSync(plain)))};
}

const yamlDocument = line => '---' + data.toYaml(JSON.parse(line));

// Ajv reads no YAML, and Sourcemeta's CLI is too slow on a stream of this size to wait for.
function yamlStream(set) {
    const documents = new Map(set.lines.map(line => [line, yamlDocument(line)]));
    const lines = repeated(set.lines, BYTES);
    return {
        schema: schemaFile(set),
        data: write('all.yaml', lines.map(line => documents.get(line)).join('')),
        plain: streamFile(lines),
        without: ['Sourcemeta', 'Ajv']
    };
}

// Each valid record is paired with a spoilt one that jsv rejects.
function halfInvalid(set) {
    const schema = schemaFile(set), spoilt = set.lines.map(data.spoil);
    const flags = spawnSync(JSV, ['validate', '--output', 'flag', schema, streamFile(spoilt)], {
                      encoding: 'utf8',
                      maxBuffer: 2 ** 28
                  }).stdout.split('\n');
    const pairs =
        spoilt.flatMap((line, i) => flags[i].includes('false') ? [line, set.lines[i]] : []);
    return pairs.length && {
        schema,
        data: streamFile(repeated(pairs, FAULTY_BYTES)),
        sourcemeta: ['--continue'],
        isInvalid: true
    };
}

function files(set, extension, render, without) {
    const folder = path.join(scratch, extension);
    fs.mkdirSync(folder, {recursive: true});
    for (let i = 0; i < FILES; i++)
        write(`${extension}/${i}.${extension}`,
              render(JSON.parse(set.lines[i % set.lines.length])));
    return {schema: schemaFile(set), data: folder, without};
}

// `floor` is the least that the mean ratio to Sourcemeta's CLI may be on real sets.
const WORKLOADS = {
    ndjson: {floor: 16, job: set => stream(set)},
    threads: {floor: 26, job: set => ({...stream(set), jsv: []})},
    array: {floor: 5, job: set => array(set)},
    wrapped: {job: wrapped},
    gzip: {job: compressed},
    invalid: {job: halfInvalid},
    yaml: {job: yamlStream},
    start: {
        floor: 4,
        rounds: 9,
        job: set => ({schema: schemaFile(set), data: write('one.json', set.lines[0])})
    },
    'json-files':
        {job: set => files(set, 'json', value => JSON.stringify(value, null, 2), ['simdjson'])},
    'yaml-files': {
        job: set => files(set, 'yaml', value => data.toYaml(value).trimStart(), ['simdjson', 'Ajv'])
    },
    formats: {
        sets: () => [data.formats()],
        job: set => ({
            ...stream(set),
            jsv: [...ONE_THREAD, '--assert-formats'],
            sourcemeta: ['--format-assertion'],
            ajv: ['--formats']
        }),
    },
    floats: {sets: () => [data.floats()], job: set => stream(set)},
};

// Each tool's command, and the exit code that means "invalid".
function toolsFor(job) {
    const tools = {
        jsv: [[JSV, 'validate', ...job.jsv ?? [], job.schema, job.data], 1],
        Sourcemeta: [
            [
                sourcemetaBinary(PEERS), 'validate', job.schema, job.data, '--fast',
                ...job.sourcemeta ?? []
            ],
            2
        ],
        Ajv: [
            [
                process.execPath, path.join(__dirname, 'ajv.js'), PEERS, job.schema, job.data,
                ...job.ajv ?? []
            ],
            1
        ],
        simdjson: [[path.join(BUILD, 'bench/parse_only'), job.plain ?? job.data], 0],
    };
    return Object.entries(tools).filter(([name]) => !job.without?.includes(name));
}

// For each tool, its best time and its peak memory, or nothing if it gave another verdict.
function measure(job, rounds = 3) {
    const results = {};
    for (let round = 0; round < rounds; round++) {
        for (const [name, [command, invalid]] of toolsFor(job)) {
            if (round && !(results[name]?.seconds < LONG_ENOUGH)) continue;
            const [code, seconds, kib] =
                execFileSync(path.join(BUILD, 'bench/measure'), command, {encoding: 'utf8'})
                    .split(' ')
                    .map(Number);
            if (code === (job.isInvalid ? invalid : 0))
                results[name] = {
                    seconds: Math.min(seconds, results[name]?.seconds ?? Infinity),
                    megabytes: kib / 1024
                };
            else if (name === 'jsv')
                throw new Error(`exit ${code} from ${command.join(' ')}`);
        }
    }
    return results;
}

const geometricMean = list =>
    Math.exp(list.reduce((sum, value) => sum + Math.log(value), 0) / list.length);

function printRow(label, names, cell) {
    console.log(label.padEnd(24) + names.map(name => cell(name).padStart(22)).join(''));
}

// Returns each tool's megabytes a second.
function runWorkload(title, {job: jobFor, rounds, floor, sets: ownSets}, sets) {
    const rows = [];
    let names;
    for (const set of ownSets?.() ?? sets) {
        const job = jobFor(set);
        if (!job) continue;
        if (!names)
            printRow(`\n${title}`.padEnd(25), names = toolsFor(job).map(([name]) => name),
                     name => name);
        const row = {bytes: fs.statSync(job.data).size, ...measure(job, rounds)};
        const speed = name => name === 'jsv' ?
            `${(row.jsv.seconds * 1e3).toFixed(1)} ms` :
            `${(row[name].seconds / row.jsv.seconds).toFixed(2)}x`;
        printRow(set.name, names,
                 name => row[name] ?
                     `${speed(name)} ${row[name].megabytes.toFixed(0).padStart(5)} MB` :
                     'DISAGREES');
        rows.push(row);
    }
    const over = (name, figure) => rows.filter(row => row[name]).map(figure);
    const ratios = name => over(name, row => row[name].seconds / row.jsv.seconds);
    printRow('geometric mean', names,
             name => name === 'jsv' ?
                 `${geometricMean(over(name, row => row.jsv.seconds * 1e3)).toFixed(1)} ms` :
                 `${geometricMean(ratios(name)).toFixed(2)}x`);
    printRow('lowest', names,
             name => name === 'jsv' ? '' : `${Math.min(...ratios(name)).toFixed(2)}x`);
    if (SETS && floor && geometricMean(ratios('Sourcemeta')) < floor) {
        console.log(`${title} is under its floor of ${floor}x`);
        process.exitCode = 1;
    }
    return Object.fromEntries(names.map(
        name => [name, geometricMean(over(name, row => row.bytes / 1e6 / row[name].seconds))]));
}

// A file too large to hold as a string: `middle` again and again, between a head and a tail.
function largeFile(name, bytes, head, middle, tail) {
    const file = write(name, head), block = Buffer.from(middle);
    for (let size = 0; size < bytes; size += block.length) fs.appendFileSync(file, block);
    fs.appendFileSync(file, tail);
    return file;
}

function runScaling() {
    const orders = data.orders(), features = data.features();
    const jobs = {
        'NDJSON, 32 MB': scale => stream(orders, scale * BYTES),
        'GeoJSON, 200 MB': scale => ({
            schema: schemaFile(features),
            data: largeFile('all.json', scale * 200e6, '{"features": [',
                            features.lines.join(',\n') + ',\n',
                            features.lines[0] + '], "type": "FeatureCollection"}')
        }),
        'YAML, 100 MB': scale => ({
            schema: schemaFile(orders),
            data: largeFile('all.yaml', scale * 100e6, '', orders.lines.map(yamlDocument).join(''),
                            '')
        }),
        'one map, 32 MB': scale => ({
            schema: schemaFile({schema: {type: 'object'}}),
            data: write(
                'all.json',
                `{${repeated(orders.lines, scale * BYTES).map((line, i) => `"${i}":${line}`)}}`)
        }),
        'schema, 1,000 branches': scale => stream(data.events(scale * 1000), 0),
    };
    printRow('\nscaling'.padEnd(25), ['as it is', 'ten times as large', 'growth'], name => name);
    for (const [label, jobFor] of Object.entries(jobs)) {
        const [small, large] = [1, 10].map(
            scale =>
                measure({...jobFor(scale), without: ['Sourcemeta', 'Ajv', 'simdjson']}, 3).jsv);
        const cell = ({seconds, megabytes}) =>
            `${(seconds * 1e3).toFixed(1)} ms ${megabytes.toFixed(0).padStart(5)} MB`;
        const growth = `${(large.seconds / small.seconds).toFixed(1)}x ${
            (large.megabytes / small.megabytes).toFixed(1).padStart(7)}x`;
        printRow(label, [cell(small), cell(large), growth], text => text);
    }
}

function drawChart(file, {ndjson: stream, threads: parallel}) {
    fs.writeFileSync(
        file, barChart('NDJSON, megabytes a second', [
            {label: `jsv, ${os.availableParallelism()} cores`, value: parallel.jsv, isOurs: true},
            {label: 'simdjson, 1 core, only parsing', value: stream.simdjson},
            {label: 'jsv, 1 core', value: stream.jsv, isOurs: true},
            {label: 'Ajv', value: stream.Ajv},
            {label: 'Sourcemeta CLI with --fast', value: stream.Sourcemeta},
        ].sort((a, b) => b.value - a.value)));
}

const {SETS, ONLY, CHART} = process.env;
const sets = SETS ? readSets(SETS) : [data.orders(), data.events(), data.settings()];
const isWanted = name => !ONLY || ONLY.split(',').includes(name);
const speeds = {};
console.log(`${os.cpus()[0].model}, ${
    os.availableParallelism()} cores. A ratio is that tool's time over jsv's.`);
for (const [name, workload] of Object.entries(WORKLOADS))
    if (isWanted(name)) speeds[name] = runWorkload(name, workload, sets);
if (isWanted('scaling')) runScaling();
if (CHART) drawChart(CHART, speeds);
