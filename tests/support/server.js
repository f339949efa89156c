// A web server for tests, on loopback: two HTTP origins, a proxy, and HTTPS if FOLDER has key.pem
// and cert.pem. It prints their URLs on one line, and logs each request to FOLDER/requests.
//
// It serves the files of FOLDER/www. A file NAME.plan there overrides that for NAME: each request
// takes its next line, and the last line stays. A line is one of the ACTIONS and its arguments.
//
// usage: node server.js FOLDER
'use strict';
const crypto = require('crypto');
const fs = require('fs');
const http = require('http');
const https = require('https');
const net = require('net');
const path = require('path');
const zlib = require('zlib');

const HOST = '127.0.0.1';
const LAST_MODIFIED = 'Mon, 01 Jan 2024 00:00:00 GMT';
const folder = process.argv[2];
const waiting = [];

function repeat(response, milliseconds, bytes) {
    const timer = setInterval(() => response.write(bytes), milliseconds);
    response.on('close', () => clearInterval(timer));
}

const ACTIONS = {
    serve({request, response, body}, type = 'text/plain') {
        if (!body) return response.writeHead(404).end('404: Not Found');
        const etag = `"${crypto.createHash('sha1').update(body).digest('hex')}"`;
        const unchanged = request.headers['if-none-match'] === etag;
        response.writeHead(unchanged ? 304 : 200, {'Content-Type': type, 'ETag': etag}).end(body);
    },
    dated({request, response, body}) {
        const unchanged = request.headers['if-modified-since'] === LAST_MODIFIED;
        response.writeHead(unchanged ? 304 : 200, {'Last-Modified': LAST_MODIFIED}).end(body);
    },
    login(exchange, user) {
        if (exchange.request.headers.authorization === `Basic ${btoa(user)}`)
            return ACTIONS.serve(exchange);
        exchange.response.writeHead(401).end();
    },
    // Serves the file with one more header, whose value may have spaces.
    header(exchange, name, ...value) {
        exchange.response.setHeader(name, value.join(' '));
        ACTIONS.serve(exchange);
    },
    // A schema that only the value of one of the request's headers meets.
    echo({request, response}, name, vary) {
        response.writeHead(200, vary ? {'Vary': vary} : {}).end(JSON.stringify({
            const : request.headers[name] ?? null
        }));
    },
    // A rate limit that ends in a second by the server's clock, which is far behind.
    limited({response}) {
        response
            .writeHead(
                403, {'Date': LAST_MODIFIED, 'Retry-After': LAST_MODIFIED.replace(':00 ', ':01 ')})
            .end();
    },
    // Answers no request until so many are waiting.
    together(exchange, count) {
        if (waiting.push(exchange) >= Number(count))
            for (const one of waiting.splice(0)) ACTIONS.serve(one);
    },
    status({response}, code, retryAfter) {
        response.writeHead(Number(code), retryAfter ? {'Retry-After': retryAfter} : {}).end('{}');
    },
    redirect({response}, location,
             code = 302) { response.writeHead(Number(code), {'Location': location}).end('moved'); },
    gzip(
        {response,
         body}) { response.writeHead(200, {'Content-Encoding': 'gzip'}).end(zlib.gzipSync(body)); },
    // All of the body, but a length that promises more.
    cut({response, body}) {
        response.writeHead(200, {'Content-Length': body.length + 1});
        response.write(body, () => response.destroy());
    },
    drop({response}) { response.destroy(); },
    stall() {},
    drip({response}) { repeat(response, 50, ' '); },
    flood({response}) { repeat(response, 1, ' '.repeat(1 << 16)); },
    // A schema that refers to yet another.
    chain({response}) { response.end(JSON.stringify({$ref: `?${crypto.randomUUID()}`})); },
};

function readIfThere(file) {
    return fs.statSync(file, {throwIfNoEntry: false})?.isFile() ? fs.readFileSync(file) : null;
}

function takeStep(file) {
    const [step, ...later] = String(readIfThere(file) ?? 'serve').trim().split('\n');
    if (later.length) fs.writeFileSync(file, later.join('\n'));
    return step.split(' ');
}

function log(name, request) {
    const headers = Object.entries(request.headers).map(([key, value]) => `${key}: ${value}`);
    fs.appendFileSync(path.join(folder, 'requests'),
                      `${name} ${request.url} | ${headers.join(' | ')}\n`);
}

// As a proxy it answers from the same files, and never connects onward.
const handlerFor = name => (request, response) => {
    log(name, request);
    const url = new URL(request.url, `http://${HOST}`);
    const file = path.join(folder, 'www', path.normalize(decodeURIComponent(url.pathname)));
    const [action, ...parameters] = takeStep(`${file}.plan`);
    ACTIONS[action]({request, response, body: readIfThere(file)}, ...parameters);
};

const tls = {
    key: readIfThere(path.join(folder, 'key.pem')),
    cert: readIfThere(path.join(folder, 'cert.pem')),
};
const secure = https.createServer(tls.key ? tls : {}, handlerFor('secure'));
const proxy = http.createServer(handlerFor('proxy'));

// Every tunnel leads to this program's own HTTPS server.
proxy.on('connect', (request, socket) => {
    log('tunnel', request);
    const onward = net.connect(secure.address().port, HOST, () => {
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        socket.pipe(onward).pipe(socket);
    });
    for (const end of [socket, onward]) end.on('error', () => end.destroy());
});

function listen(server) {
    const scheme = server === secure ? 'https' : 'http';
    return new Promise(
        done => server.listen(0, HOST, () => done(`${scheme}://${HOST}:${server.address().port}`)));
}

const plain = ['main', 'other'].map(name => http.createServer(handlerFor(name)));
Promise.all([...plain, secure, proxy].map(listen)).then(urls => console.log(urls.join(' ')));

// A test run that is killed must not leave it behind.
setInterval(() => fs.existsSync(folder) || process.exit(), 1000);
