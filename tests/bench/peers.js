// The validators that the benchmarks compare with, from the folder that npm installed them in.
'use strict';

const {createRequire} = require('module');
const os = require('os');
const path = require('path');

function sourcemetaBinary(peers) {
    const machine = {x64: 'x86_64'}[os.arch()] ?? os.arch();
    return path.resolve(peers, 'node_modules/@sourcemeta/jsonschema/build/github-releases',
                        `jsonschema-${os.platform()}-${machine}`);
}

function compileAjv(peers, schema, {allErrors = false, validateFormats = false} = {}) {
    const modules = [
        ['draft-04', 'ajv-draft-04'], ['draft-0', 'ajv'], ['2019-09', 'ajv/dist/2019'],
        ['', 'ajv/dist/2020']
    ];
    const [, name] = modules.find(([dialect]) => (schema.$schema ?? '').includes(dialect));
    const load = createRequire(path.resolve(peers, 'package.json'));
    const compile = more => {
        const ajv = new (load(name))(
            {allErrors, validateFormats, strict: false, validateSchema: false, ...more});
        if (validateFormats) load('ajv-formats')(ajv);
        return ajv.compile(schema);
    };
    // Some schemas embed a meta-schema, and some have patterns in the legacy grammar.
    try {
        return compile({});
    } catch {
        return compile({meta: false, unicodeRegExp: false});
    }
}

module.exports = {
    sourcemetaBinary,
    compileAjv
};
