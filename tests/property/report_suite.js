// Holds the output formats against outside schemas: the official suite's annotation tests, output
// tests and output schema from $JSV_SUITE, and SARIF's schema from $JSV_SARIF_SCHEMA.
'use strict';

const assert = require('assert');
const fs = require('fs');
const path = require('path');
const {jsv, jsonLines, test, write} = require('../support/reports');

const SUITE = process.env.JSV_SUITE, SARIF_SCHEMA = process.env.JSV_SARIF_SCHEMA;
const NO_SUITE = !SUITE && 'JSV_SUITE is not set';
const OWN_SCHEMA = path.join(__dirname, '../../schemas/output.json');

const readJson = file => JSON.parse(fs.readFileSync(file, 'utf8'));
const filesIn = folder => fs.readdirSync(folder)
                              .filter(name => name.endsWith('.json'))
                              .map(name => path.join(folder, name));

function assertValid(schemaArguments, text, input = 'ndjson') {
    const run = jsv(['--offline', '--assert-formats', '-i', input, ...schemaArguments], text);
    assert.strictEqual(run.status, 0, run.stdout + run.stderr);
}

// A case's "compatibility" is a list of bounds on the release, such as "7", "<=2019" or "=2020".
function isCompatible(bounds, year) {
    return (bounds ?? '0').split(',').every(bound => {
        const [, relation, release] = bound.match(/^(<=|=|)(\d+)$/);
        return {'<=': year <= release, '=': year === +release, '': year >= release}[relation];
    });
}

// The suite names a schema by its pointer from the root, even within an embedded resource.
function resourcePointers(schema, base, pointer = '', found = new Map()) {
    if (schema === null || typeof schema !== 'object') return found;
    if (typeof schema.$id === 'string') found.set(base = new URL(schema.$id, base).href, pointer);
    for (const [key, value] of Object.entries(schema))
        resourcePointers(value, base, `${pointer}/${key}`, found);
    return found;
}

const unitsOf = unit => [unit, ...(unit.annotations ?? unit.errors ?? []).flatMap(unitsOf)];

function checkAnnotations({schema, tests, description}, dialect, format) {
    const resources = resourcePointers(schema, 'file:///');
    const outputs = jsonLines(['--annotations', '-o', format, '--dialect', dialect], schema,
                              tests.map(one => one.instance));
    tests.forEach(({assertions}, i) => {
        for (const {location, keyword, expected} of assertions) {
            const found = {};
            for (const unit of unitsOf(outputs[i])) {
                if (!('annotation' in unit) || unit.instanceLocation !== location ||
                    !unit.keywordLocation.endsWith('/' + keyword))
                    continue;
                const [uri, fragment] = unit.absoluteKeywordLocation.split('#');
                const owner = fragment.slice(0, fragment.lastIndexOf('/'));
                found['#' + (resources.get(uri) ?? '') + owner] = unit.annotation;
            }
            assert.deepStrictEqual(found, expected, `${description}: ${JSON.stringify(found)}`);
        }
    });
}

// One schema and its instances from each of some files of the suite's, for a mix of applicators.
function suiteGroups(dialect) {
    return [
        'oneOf', 'not', 'contains', 'if-then-else', 'propertyNames', 'ref', 'unevaluatedItems'
    ].map(name => readJson(path.join(SUITE, `tests/draft${dialect}/${name}.json`))[3]);
}

for (const dialect of ['2019-09', '2020-12']) {
    const outputTests = path.join(SUITE ?? '', `output-tests/draft${dialect}`);
    const outputSchema = path.join(outputTests, 'output-schema.json');

    test(`the suite's annotation tests pass in ${dialect}`, NO_SUITE, () => {
        const cases = filesIn(path.join(SUITE, 'annotations/tests'))
                          .flatMap(file => readJson(file).suite)
                          .filter(one => isCompatible(one.compatibility, parseInt(dialect)));
        assert(cases.length > 0);
        cases.forEach((one, i) => {
            checkAnnotations(one, dialect, 'basic');
            checkAnnotations(one, dialect, ['json', 'detailed', 'verbose'][i % 3]);
        });
    });

    test(`the suite's output tests pass in ${dialect}`, NO_SUITE, () => {
        const groups = filesIn(path.join(outputTests, 'content')).flatMap(readJson);
        assert(groups.length > 0);
        for (const {schema, tests} of groups)
            for (const {data, output} of tests)
                for (const [format, demands] of Object.entries(output)) {
                    const [result] = jsonLines(['--annotations', '-o', format], schema, [data]);
                    assertValid(['--ref', outputSchema, write('demands.json', demands)],
                                JSON.stringify(result));
                }
    });

    // The output schema's root accepts whatever has "valid", so each format meets its own part.
    test(`each format is valid by its schema in ${dialect}`, NO_SUITE, () => {
        for (const format of ['json', 'flag', 'basic', 'detailed', 'verbose']) {
            const lines = suiteGroups(dialect).flatMap(
                ({schema, tests}) =>
                    jsonLines(['--annotations', '-o', format], schema, tests.map(one => one.data)));
            assertValid([format === 'json' ? OWN_SCHEMA : `${outputSchema}#/$defs/${format}`],
                        lines.map(line => JSON.stringify(line)).join('\n'));
        }
    });
}

test('sarif is valid by its schema, whatever the exit code',
     !SARIF_SCHEMA && 'JSV_SARIF_SCHEMA is not set', () => {
         const schema = write('schema.json', {items: {type: 'string'}});
         const good = write('good.json', []), bad = write('bad: [100%] é.json', [1, '](', {}]);
         const runs = [
             [0, schema, good], [1, schema, good, bad, '-'], [3, write('no.json', {type: 1}), good],
             [3, schema + '.absent', good], [4, schema, bad, good + '.absent']
         ];
         for (const [status, ...operands] of runs) {
             const run = jsv(['-o', 'sarif', ...operands], '[1,');
             assert.strictEqual(run.status, status);
             assertValid([SARIF_SCHEMA], run.stdout, 'json');
         }
     });
