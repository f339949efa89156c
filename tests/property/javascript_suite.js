// Generated validators give the verdicts of the official suite, formats and content aside.
'use strict';

const support = require('../support/transform');
const {compile, save, test} = support;

// The cases that JavaScript's numbers cannot express. None is a required one: it is just that 1.0
// is the same number as 1.
const BEYOND_JAVASCRIPT = new Set([
    'optional/zeroTerminatedFloats.json: some languages do not distinguish between different types of numeric value: a float is not an integer even without fractional part',
]);

function suiteFaults(dialect) {
    return support.suiteGroups(dialect).flatMap(group => {
        const schema = save('schema.json', JSON.stringify(group.schema));
        const validate = compile([...support.suiteOptions(dialect), schema]);
        return group.tests.filter(({data, valid}) => (validate(data).length === 0) !== valid)
            .map(({description}) => `${group.file}: ${group.description}: ${description}`)
            .filter(name => !BEYOND_JAVASCRIPT.has(name));
    });
}

for (const dialect of support.DIALECTS)
    test(`generated validators pass the suite for dialect ${dialect}`, () => suiteFaults(dialect),
         support.noSuite);
