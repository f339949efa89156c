// Ajv as a command: node ajv.js PEERS SCHEMA DATA [--formats]. DATA is JSON, NDJSON (.jsonl or
// .jsonl.gz) or a folder of JSON files. Prints each error, and exits with 1 if there was one.
'use strict';

const fs = require('fs');
const path = require('path');
const zlib = require('zlib');
const {compileAjv} = require('./peers');

const [peers, schemaFile, data, formats] = process.argv.slice(2);
const read = file => file.endsWith('.gz') ? zlib.gunzipSync(fs.readFileSync(file)).toString() :
                                            fs.readFileSync(file, 'utf8');
const validate = compileAjv(peers, JSON.parse(read(schemaFile)), {validateFormats: !!formats});

function texts() {
    if (fs.statSync(data).isDirectory())
        return fs.readdirSync(data).map(name => read(path.join(data, name)));
    return data.includes('.jsonl') ? read(data).split('\n').filter(Boolean) : [read(data)];
}

const report = [];
for (const text of texts())
    if (!validate(JSON.parse(text)))
        report.push(...validate.errors.map(error => `${error.instancePath}: ${error.message}\n`));
process.stdout.write(report.join(''));
process.exitCode = report.length ? 1 : 0;
