// What the Node tests of reports share: running jsv validate, a scratch folder, and TAP.
'use strict';

const assert = require('assert');
const {spawnSync} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');

const JSV = process.env.JSV ?? path.join(__dirname, '../../build/jsv');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'jsv-reports-'));
let count = 0;

process.on('exit', () => {
    fs.rmSync(folder, {recursive: true});
    console.log(`1..${count}`);
});

// Runs `body` unless there is a reason to skip it.
function test(name, reasonToSkip, body) {
    try {
        if (!reasonToSkip) body();
        console.log(`ok ${++count} ${name}${reasonToSkip ? ' # skip ' + reasonToSkip : ''}`);
    } catch (error) {
        console.log(
            `not ok ${++count} ${name}\n${error.stack.slice(0, 4000).replace(/^/gm, '# ')}`);
        process.exitCode = 1;
    }
}

// Writes a value as JSON, and returns the file's path.
function write(name, value) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, JSON.stringify(value));
    return file;
}

const jsv = (operands, input = '') =>
    spawnSync(JSV, ['validate', ...operands], {input, encoding: 'utf8', maxBuffer: 2 ** 28});

// The parsed output of a format that has a line for each instance. `input` is text, or values.
function jsonLines(options, schema, input) {
    const text = Array.isArray(input) ? input.map(one => JSON.stringify(one)).join('\n') : input;
    const run = jsv([...options, write('schema.json', schema)], text);
    assert(run.status === 0 || run.status === 1, `${JSON.stringify(schema)}\n${run.stderr}`);
    return run.stdout.trimEnd().split('\n').map(line => JSON.parse(line));
}

module.exports = {
    jsv,
    jsonLines,
    test,
    write
};
