// A bundle, alone in another folder and offline, gives the verdicts of the schema that it came
// from.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const support = require('../support/transform');
const {jsv, save, test, verdicts} = support;

function suiteFaults(dialect) {
    const refersOutward = group => /"\$(ref|schema|dynamicRef)":"[^#]/.test(
        JSON.stringify(group.schema).replace(/"\$schema":"https?:\/\/json-schema[^"]*"/, ''));
    return support.suiteGroups(dialect).filter(refersOutward).flatMap(group => {
        const schema = save('schema.json', JSON.stringify(group.schema));
        const run = jsv(['bundle', ...support.suiteOptions(dialect), schema]);
        fs.rmSync(schema);
        const found = verdicts(['--offline', save('bundle.json', run.stdout)],
                               group.tests.map(({data}) => data));
        const isRight = group.tests.every(({valid}, i) => found[i] === valid);
        return isRight ? [] : [`${group.file}: ${group.description} ${run.stderr}`];
    });
}

for (const dialect of support.DIALECTS)
    test(`bundles pass the suite's groups with references for dialect ${dialect}`,
         () => suiteFaults(dialect), support.noSuite);

function storeFaults({schema, options, instances}) {
    const where = {cwd: support.STORE};
    const evaluation = options.filter(option => option === '--assert-formats');
    const run =
        jsv(['bundle', ...options.filter(option => !evaluation.includes(option)), schema], where);
    if (run.status !== 0 || run.stdout.includes(support.STORE))
        return [`${schema}: ${run.stderr || 'has an absolute path'}`];
    const bundle = save('bundle.json', run.stdout);
    const validate = ['validate', '-o', 'flag', '--offline', '--allow-empty'];
    const before = jsv([...validate, ...options, schema, ...instances], where);
    const after = jsv([...validate, ...evaluation, bundle, ...instances]);
    const isSame = after.status < 2 && after.stdout === before.stdout;
    return isSame ? [] : [`${schema}: ${after.stderr || 'other verdicts'}`];
}

test('every schema of SchemaStore gives the same verdicts from a bundle', () => {
    const groups = support.storeGroups();
    const tested = new Set(groups.map(({schema}) => schema));
    const anyValues = save('any.ndjson', support.toLines([{}, [], 'a', {name: 1}]));
    const untested = fs.readdirSync(path.join(support.STORE, 'schemas'))
                         .map(name => `schemas/${name}`)
                         .filter(schema => !tested.has(schema))
                         .map(schema => ({...groups[0], schema, instances: [anyValues]}));
    return [...groups, ...untested].flatMap(storeFaults);
}, support.noStore);
