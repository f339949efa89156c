// Opens the example form in headless Chromium, with one more script that fills it in, presses the
// button, and leaves what the page then showed in the DOM that Chromium prints.
'use strict';

const {spawnSync} = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const {pathToFileURL} = require('node:url');
const {jsv, save, test} = require('../support/transform');

const EXAMPLE = path.join(__dirname, '../examples/form');

// Runs in the page.
function submit(fields) {
    for (const [name, text] of Object.entries(fields))
        document.forms.order.elements[name].value = text;
    document.querySelector('button').click();
    const shown = [...document.querySelectorAll('#problems li, #outcome:not(:empty)')];
    const marked = [...document.querySelectorAll('[aria-invalid]')];
    const seen = [...shown.map(node => node.textContent), ...marked.map(field => field.name)];
    document.body.dataset.seen = encodeURIComponent(seen.join('|'));
}

function faultsOfPage(html, expected) {
    const page = save('index.html', html);
    const flags = [
        '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
        '--disable-background-networking', '--disable-component-update',
        `--user-data-dir=${fs.mkdtempSync(`${page}.profile-`)}`,
        // Chromium does not start as root with its sandbox on.
        ...(process.getuid() === 0 ? ['--no-sandbox'] : [])
    ];
    const run = spawnSync(process.env.CHROMIUM ?? 'chromium',
                          [...flags, '--dump-dom', pathToFileURL(page).href],
                          {encoding: 'utf8', timeout: 120_000});
    if (run.error) return [`cannot run Chromium, which $CHROMIUM can name: ${run.error.message}`];
    const seen = decodeURIComponent(/<body data-seen="([^"]*)"/.exec(run.stdout)?.[1] ?? 'nothing');
    return seen === expected.join('|') ? [] : [`the page showed ${seen}`];
}

function faultsOfOrder(fields, expected) {
    const read = name => fs.readFileSync(path.join(EXAMPLE, name), 'utf8');
    const args = ['compile', '--target', 'js', '--stringy-numbers', 'schema.json'];
    save('validate.js', jsv(args, {cwd: EXAMPLE}).stdout);
    save('form.js', read('form.js'));
    const driver = `<script>(${submit})(${JSON.stringify(fields)})</script>`;
    return faultsOfPage(read('index.html') + driver, expected);
}

test(
    'the form accepts a good order',
    () => faultsOfOrder({name: 'Zoë 李', tickets: '2', donation: '0.07'}, ['The order is valid.']));

test('the form shows each fault of a bad order, and marks its field',
     () => faultsOfOrder({name: 'Zoë', tickets: '9', delivery: 'post'}, [
         'The tickets must be at most 8.', 'The order must have the property "address".', 'tickets'
     ]));

test('a validator works inside a script element, whatever its schema says', () => {
    const text = '<!-- <script> </script> é';
    const schema = save('schema.json', JSON.stringify({properties: {[text]: {const : text}}}));
    const code = jsv(['compile', '--target', 'js', schema]).stdout;
    const key = `decodeURIComponent("${encodeURIComponent(text)}")`;
    return faultsOfPage(`<body><script>${code}</script><script>const key = ${key};
        document.body.dataset.seen = [key, 1].map(value => validate({[key]: value}).length)</script>`,
                        ['0,1']);
});
