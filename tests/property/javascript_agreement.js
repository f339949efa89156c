// Generated validators give the verdicts that jsv itself gives.
'use strict';

const fs = require('node:fs');
const support = require('../support/transform');
const {compile, fromLines, jsv, randomSchema, randomValue, save, seeded, test, verdicts} = support;

test('generated validators agree with jsv on the JSON files of SchemaStore', () => {
    return support.storeGroups().flatMap(({schema, options, instances}) => {
        const files = instances.filter(file => file.endsWith('.json'));
        const args = [...options.filter(option => option !== '--assert-formats'), schema];
        const where = {cwd: support.STORE};
        if (!files.length) return [];
        const validate = compile(args, where);
        const expected =
            fromLines(jsv(['validate', '-o', 'flag', ...args, ...files], where).stdout);
        const read = file => JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
        return files.filter((file, i) =>
                                (validate(read(file)).length === 0) !== expected[i]?.valid);
    });
}, support.noStore);

const KEYWORDS = `$ref $ref type const enum multipleOf minimum maximum exclusiveMinimum
    exclusiveMaximum minLength maxLength pattern minItems maxItems uniqueItems uniqueKeys contains
    minContains maxContains prefixItems items unevaluatedItems required dependentRequired
    minProperties maxProperties properties properties patternProperties additionalProperties
    propertyNames dependentSchemas unevaluatedProperties unevaluatedProperties allOf anyOf oneOf
    not if if then else`.split(/\s+/);

function randomFaults(options, seed) {
    const random = seeded(seed);
    return Array.from({length: 50}, () => randomSchema(random, KEYWORDS)).flatMap(schema => {
        const args = [...options, save('schema.json', JSON.stringify(schema))];
        const values = Array.from({length: 60}, () => randomValue(random, 3));
        const validate = compile(args), expected = verdicts(args, values);
        return values.filter((value, i) => (validate(value).length === 0) !== expected[i])
            .slice(0, 1)
            .map(value => `${JSON.stringify(value)} against ${JSON.stringify(schema)}`);
    });
}

[[], ['--unique-keys', '--stringy-numbers'], ['--loose-booleans'],
 ['--extensions', '--stringy-numbers', '--loose-booleans']]
    .forEach((options, seed) =>
                 test(`generated validators agree with jsv on random schemas [${options}]`,
                      () => randomFaults(options, seed)));

test('multipleOf is exact for every number as JavaScript spells it', () => {
    const random = seeded(9);
    const digits = most =>
        BigInt([1 + random.below(9), ...random.several(most, () => random.below(10))].join(''));
    return Array.from({length: 30}).flatMap(() => {
        const step = digits(16), exponent = random.below(40) - 30;
        const args = [save('schema.json', `{"multipleOf": ${Number(`${step}e${exponent}`)}}`)];
        const values = Array.from(
            {length: 50},
            () => Number(
                `${step * digits(2) + BigInt(random.below(2))}e${exponent + random.below(3) - 1}`));
        const validate = compile(args), expected = verdicts(args, values);
        return values.filter((value, i) => (validate(value).length === 0) !== expected[i])
            .map(value => `${value} by ${step}e${exponent}`);
    });
});
