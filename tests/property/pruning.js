// What must hold of `jsv prune` for any schema and any instance.
'use strict';

const {fromLines, jsv, randomSchema, randomValue, save, seeded, test, toLines} =
    require('../support/transform');

const KEYWORDS = [
    '$ref', 'allOf', 'properties', 'properties', 'properties', 'patternProperties',
    'additionalProperties', 'additionalProperties', 'prefixItems', 'items', 'default', 'default',
    'anyOf', 'oneOf', 'not', 'if', 'then', 'dependentSchemas', 'required'
];

// Calls `judge` with a function that prunes NDJSON by a random schema, and with some NDJSON. It
// returns whether the property holds.
function forRandomCases(options, judge, wrap = schema => schema) {
    const random = seeded(5);
    const faults = [];
    let changed = 0;
    for (let round = 0; round < 40; round++) {
        const schema = JSON.stringify(wrap(randomSchema(random, KEYWORDS)));
        const args = ['prune', '-i', 'ndjson', ...options, save('schema.json', schema)];
        const prune = input => jsv(args, {input}).stdout;
        const before = toLines(Array.from({length: 40}, () => randomValue(random, 4)));
        const after = prune(before);
        changed += after !== before;
        if (fromLines(after).length !== 40 || !judge(before, after, prune)) faults.push(schema);
    }
    return {faults, changed};
}

function holds(options, judge) {
    const {faults, changed} = forRandomCases(options, judge);
    return changed < 8 ? [`only ${changed} schemas changed anything`, ...faults] : faults;
}

// Whether `part` is `whole` with some properties taken out, and the rest in the same order.
function isPartOf(part, whole) {
    if (Object(whole) !== whole || Object(part) !== part) return part === whole;
    const isArray = Array.isArray(whole);
    const kept = Object.keys(whole).filter(key => isArray || Object.hasOwn(part, key));
    return isArray === Array.isArray(part) && kept.join() === Object.keys(part).join() &&
        kept.every(key => isPartOf(part[key], whole[key]));
}

const FILL = '--fill-defaults', UNDECLARED = '--undeclared';

for (const options of [[], [UNDECLARED], [FILL], [FILL, UNDECLARED]])
    test(`pruning twice equals pruning once [${options}]`,
         () => holds(options, (before, after, prune) => prune(after) === after));

for (const options of [[], [UNDECLARED]])
    test(`pruning only ever removes properties [${options}]`,
         () => holds(options, (before, after) => isPartOf(fromLines(after), fromLines(before))));

test('a schema behind a choice removes nothing and adds nothing', () => {
    const behindChoice = ({$defs, ...schema}) =>
        ({ $defs, anyOf: [schema], oneOf: [schema], if: schema, then: schema });
    return forRandomCases([FILL], (before, after) => after === before, behindChoice).faults;
});
