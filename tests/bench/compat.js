// Times `jsv compat` as a whole process on pairs of schemas. PAIRS names an NDJSON file whose lines
// have `name`, `dialect`, `old` and `new`; without it, the seeded schemas are edited in one place.
'use strict';

const {execFileSync} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const data = require('./data');

const BUILD = path.resolve(process.argv[2]), RUNS = 3;
const VERDICTS = {
    0: 'compatible',
    1: 'breaking',
    4: 'unknown'
};
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'jsv-bench-'));
process.on('exit', () => fs.rmSync(scratch, {recursive: true}));

// One copy of the schema for each string in it, with a maximum length there.
function edits(schema) {
    const text = JSON.stringify(schema), string = '"type":"string"';
    const starts = [...text.matchAll(string)].map(match => match.index).slice(0, 10);
    return starts.map(at => JSON.parse(`${text.slice(0, at)}"maxLength":12,${text.slice(at)}`));
}

function seededPairs() {
    return [data.orders(), data.events(), data.settings()].flatMap(
        ({name, schema}) => edits(schema).flatMap(
            edited => [{name, old: schema, new: edited}, {name, old: edited, new: schema}]));
}

const readPairs = file => fs.readFileSync(file, 'utf8').split('\n').filter(Boolean).map(JSON.parse);

// The fastest of a few runs.
function measure(pair) {
    const files = ['old', 'new'].map(side => {
        const file = path.join(scratch, side + '.json');
        fs.rmSync(file, {force: true});
        fs.writeFileSync(file, JSON.stringify(pair[side], null, 2));
        return file;
    });
    const dialect = pair.dialect ? ['--dialect', pair.dialect] : [];
    const command = [path.join(BUILD, 'jsv'), 'compat', '--offline', ...dialect, ...files];
    const runs = Array.from({length: RUNS}, () => {
        const line = execFileSync(path.join(BUILD, 'bench/measure'), command, {encoding: 'utf8'});
        const [code, seconds, kibibytes] = line.split(' ').map(Number);
        if (!VERDICTS[code]) throw new Error(`${pair.name}: exit code ${code}`);
        return {name: pair.name, verdict: VERDICTS[code], seconds, kibibytes};
    });
    return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

const results = (process.env.PAIRS ? readPairs(process.env.PAIRS) : seededPairs()).map(measure);
results.sort((a, b) => a.seconds - b.seconds);
const count = verdict => `${results.filter(each => each.verdict === verdict).length} ${verdict}`;
const milliseconds = result => `${(result.seconds * 1000).toFixed(1)} ms`;
const worst = results[results.length - 1];
const memory = Math.max(...results.map(result => result.kibibytes)) / 1024;
console.log(`compat, ${results.length} pairs: ${Object.values(VERDICTS).map(count).join(', ')}`);
console.log(`  median ${milliseconds(results[results.length >> 1])}`);
console.log(`  worst  ${milliseconds(worst)} (${worst.name})`);
console.log(`  memory ${memory.toFixed(1)} MiB at most`);
