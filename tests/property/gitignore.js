// `jsv check` must walk exactly the files that git does not ignore, for seeded random trees with
// random .gitignore files, from the repository's root and from a folder inside it.
'use strict';
const {spawnSync} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');

const NAME = 'a walk ignores what git ignores';
const ROUNDS = Number(process.env.ROUNDS || 30);
const FOLDERS = ['a', 'b', 'ab', 'x y', 'a.json.d'];
const FILES = ['a', 'b', 'ab', '#a', '!b', 'é', '[a]', '{a,b}'].map(name => name + '.json');
const PARTS = [
    ...FOLDERS,    ...FILES,    '*',         '**',         '*',       '**',        'a*',
    '*b*',         '?',         '?.json',    '??.json',    '*.json',  '[ab].json', '[!a]*',
    '[[:alpha:]]', '\\#a.json', '\\!b.json', '\\[a].json', '**.json', '[a'
];

let state = 1;
const below = limit => (state = state * 48271 % 2147483647) % limit;
const pick = list => list[below(list.length)];
const times = (count, make) => Array.from({length: count}, make);

function randomRule() {
    return pick(['', '', '!']) + pick(['', '', '/']) +
        times(pick([1, 1, 2, 3]), () => pick(PARTS)).join('/') + pick(['', '', '', '/']) +
        pick(['', '', '', '  ', '\r']);
}

const randomRules = () => times(below(5), randomRule).join('\n');

function plant(folder, depth) {
    fs.mkdirSync(folder, {recursive: true});
    fs.writeFileSync(path.join(folder, '.gitignore'), randomRules());
    for (const name of times(4, () => pick(FILES))) fs.writeFileSync(path.join(folder, name), '{}');
    for (const name of times(depth ? 2 : 0, () => pick(FOLDERS)))
        plant(path.join(folder, name), depth - 1);
}

function run(cwd, command, ...words) {
    const env = {PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', ASAN_OPTIONS: 'exitcode=99'};
    return spawnSync(command, words, {cwd, env, encoding: 'utf8'});
}

function compare(folder, config) {
    const expected = run(folder, 'git', 'ls-files', '-z', '--others', '--exclude-standard')
                         .stdout.split('\0')
                         .filter(name => name.endsWith('.json'));
    const result =
        run(folder, process.env.JSV, 'check', '--no-catalog', '--config', config, '-o', 'json');
    const found = result.stdout.split('\n').filter(Boolean).map(line => JSON.parse(line).file);
    if (found.join('\n') !== expected.join('\n') || result.status !== (expected.length ? 0 : 4))
        throw new Error(
            `in ${folder}: git has ${expected}; jsv has ${found}, exit ${result.status}`);
}

function round(repository, config) {
    plant(repository, 3);
    run(repository, 'git', 'init', '-q', '--template=');
    fs.mkdirSync(path.join(repository, '.git/info'));
    fs.writeFileSync(path.join(repository, '.git/info/exclude'), randomRules());
    compare(repository, config);
    // A folder that is itself ignored is walked if it is asked for, which git would not do.
    const inner = FOLDERS.find(name => fs.existsSync(path.join(repository, name)));
    if (run(repository, 'git', 'check-ignore', inner).status === 1)
        compare(path.join(repository, inner), config);
}

console.log('1..1');
if (run('.', 'git', '--version').status !== 0) {
    console.log(`ok 1 ${NAME} # skip git is not installed`);
} else {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'jsv-gitignore-'));
    const config = path.join(scratch, 'config.json');
    fs.writeFileSync(config, '{"rules": [{"files": ["**/*.json"], "schema": "any.json"}]}');
    fs.writeFileSync(path.join(scratch, 'any.json'), 'true');
    try {
        times(ROUNDS, (_, number) => round(path.join(scratch, `${number}`), config));
        fs.rmSync(scratch, {recursive: true});
        console.log(`ok 1 ${NAME}`);
    } catch (error) {
        console.log(`not ok 1 ${NAME}\n# ${error.message}`);
    }
}
