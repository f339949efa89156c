/* The only file that knows libcurl. Sizes are counted in the callbacks, because the library's own
 * limit sees only Content-Length, which says nothing of a chunked or compressed body. */
#include "resolver/curl.h"

#include "base/shared_library.h"

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>
#include <time.h>
#include <unistd.h>

enum { LARGEST_HEADERS = 256 << 10, SLOWEST_BYTES_PER_SECOND = 1024, LONGEST_SECONDS = 1000000 };

static const char *const FIELD_NAMES[REPLY_FIELD_COUNT] = {
    [REPLY_CONTENT_TYPE] = "Content-Type",   [REPLY_ETAG] = "ETag",
    [REPLY_LAST_MODIFIED] = "Last-Modified", [REPLY_RETRY_AFTER] = "Retry-After",
    [REPLY_LOCATION] = "Location",           [REPLY_DATE] = "Date",
    [REPLY_CACHE_CONTROL] = "Cache-Control", [REPLY_VARY] = "Vary",
};

#define FUNCTIONS(X)   \
    X(global_init);    \
    X(global_cleanup); \
    X(easy_init);      \
    X(easy_cleanup);   \
    X(easy_reset);     \
    X(easy_setopt);    \
    X(easy_perform);   \
    X(easy_getinfo);   \
    X(easy_strerror);  \
    X(getdate);        \
    X(slist_append);   \
    X(slist_free_all)

struct Curl {
#define DECLARE(name) __typeof__ (&curl_##name)(name)
    FUNCTIONS(DECLARE);
    CURL *handle; /* kept between requests, and with it the open connections */
    char error[CURL_ERROR_SIZE];
};

#ifdef JSV_STATIC_CURL

/* A static program runs on systems that it was not built for, so libcurl's own default is of no
 * use. */
static const char *const CA_BUNDLES[] = {
    "/etc/ssl/certs/ca-certificates.crt",                /* Debian, Alpine, Arch */
    "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", /* Fedora, RHEL */
    "/etc/pki/tls/certs/ca-bundle.crt",                  /* their older releases */
    "/etc/ssl/ca-bundle.pem",                            /* SUSE */
    "/usr/local/share/certs/ca-root-nss.crt",            /* FreeBSD */
    "/etc/ssl/cert.pem",                                 /* macOS, OpenBSD */
};

static bool find_system_authorities(const char **file) {
    for (size_t i = 0; i < COUNT_OF(CA_BUNDLES) && !*file; i++)
        if (access(CA_BUNDLES[i], R_OK) == 0)
            *file = CA_BUNDLES[i];
    return *file;
}

static bool bind_functions(Curl *curl, Buffer *error) {
    (void)error;
#define BIND(name) curl->name = curl_##name
    FUNCTIONS(BIND);
    return true;
}

#else

static const char *const LIBRARY_NAMES[] = {
#ifdef __APPLE__
    "libcurl.4.dylib",
    "/usr/lib/libcurl.4.dylib",
#else
    "libcurl.so.4",
    "libcurl-gnutls.so.4",
#endif
};

/* The system's libcurl knows where they are. */
static bool find_system_authorities(const char **file) {
    (void)file;
    return true;
}

static bool bind_from(Curl *curl, void *library) {
    bool is_whole = library != NULL;
#define BIND(name) is_whole = is_whole && library_find_function(library, "curl_" #name, &curl->name)
    FUNCTIONS(BIND);
    return is_whole;
}

static bool bind_functions(Curl *curl, Buffer *error) {
    size_t start = error->length;
    for (size_t i = 0; i < COUNT_OF(LIBRARY_NAMES); i++) {
        if (bind_from(curl, dlopen(LIBRARY_NAMES[i], RTLD_LAZY | RTLD_LOCAL))) {
            error->length = start;
            return true;
        }
        if (i == 0)
            buffer_printf(error, "%s", dlerror());
    }
    return false;
}

#endif

Curl *curl_load(Buffer *error) {
    Curl *curl = NEW(Curl);
    if (!bind_functions(curl, error)) {
        free(curl);
        return NULL;
    }
    if (curl->global_init(CURL_GLOBAL_DEFAULT) || !(curl->handle = curl->easy_init()))
        out_of_memory();
    return curl;
}

void curl_unload(Curl *curl) {
    if (!curl)
        return;
    curl->easy_cleanup(curl->handle);
    curl->global_cleanup();
    free(curl);
}

typedef struct Receiver {
    Reply *reply;
    size_t max_size, header_bytes;
    bool too_large;
} Receiver;

static size_t receive_body(char *bytes, size_t size, size_t count, void *context) {
    Receiver *receiver = context;
    Buffer *body = &receiver->reply->body;
    receiver->too_large = size * count > receiver->max_size - body->length;
    if (receiver->too_large)
        return 0;
    buffer_add(body, (Text){bytes, size * count});
    return size * count;
}

static void clear_fields(Reply *reply) {
    for (size_t i = 0; i < REPLY_FIELD_COUNT; i++)
        reply->fields[i].length = 0;
}

/* A value with a control character is dropped, since some are sent back as headers. */
static void keep_field(Reply *reply, Text name, Text value) {
    for (size_t i = 0; i < value.length; i++)
        if ((uint8_t)value.data[i] < ' ' && value.data[i] != '\t')
            return;
    for (size_t i = 0; i < REPLY_FIELD_COUNT; i++) {
        if (text_equal_ignoring_case(name, text_of(FIELD_NAMES[i]))) {
            if (i < REPLY_CACHE_CONTROL)
                reply->fields[i].length = 0;
            else if (reply->fields[i].length)
                buffer_add_byte(&reply->fields[i], ',');
            buffer_add(&reply->fields[i], value);
        }
    }
}

static size_t receive_header(char *bytes, size_t size, size_t count, void *context) {
    Receiver *receiver = context;
    Text line = {bytes, size * count};
    receiver->header_bytes += line.length;
    if (receiver->header_bytes > LARGEST_HEADERS)
        return 0;
    /* What came before was a proxy's answer, or an interim one. */
    if (text_starts_with(line, TEXT("HTTP/")))
        clear_fields(receiver->reply);
    size_t colon = text_find(line, ':');
    keep_field(receiver->reply, text_slice(line, 0, colon), text_trim(text_from(line, colon + 1)));
    return line.length;
}

#define SET(option, value) curl->easy_setopt(curl->handle, CURLOPT_##option, value)

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* The curl tool reads these variables, and the library does not. False if there are no authorities
 * at all. */
static bool set_authorities(Curl *curl, const char *file) {
    file = file ? file : variable("CURL_CA_BUNDLE");
    const char *folder = file ? NULL : variable("SSL_CERT_DIR");
    file = file ? file : variable("SSL_CERT_FILE");
    bool is_found = find_system_authorities(&file);
    if (folder)
        SET(CAPATH, folder);
    if (file) {
        SET(CAINFO, file);
        SET(PROXY_CAINFO, file);
    }
    return is_found || folder;
}

static void set_credentials(Curl *curl, const Request *request) {
    if (request->password) {
        SET(USERNAME, request->user);
        SET(PASSWORD, request->password);
    } else if (request->netrc) {
        SET(NETRC, (long)CURL_NETRC_OPTIONAL);
        SET(NETRC_FILE, variable("NETRC"));
    }
}

static void set_time_limits(Curl *curl, const Request *request) {
    SET(NOSIGNAL, 1L);
    if (request->seconds > 0 && request->seconds < LONGEST_SECONDS)
        SET(TIMEOUT_MS, (long)(request->seconds * 1000) + 1);
    if (request->stall_seconds) {
        SET(CONNECTTIMEOUT, request->stall_seconds);
        SET(LOW_SPEED_TIME, request->stall_seconds);
        SET(LOW_SPEED_LIMIT, (long)SLOWEST_BYTES_PER_SECOND);
    }
}

static void set_options(Curl *curl, const Request *request, Receiver *receiver) {
    SET(URL, request->url);
#if CURL_AT_LEAST_VERSION(7, 85, 0)
    SET(PROTOCOLS_STR, "http,https");
#endif
    SET(USERAGENT, "jsv/" JSV_VERSION);
    SET(ACCEPT_ENCODING, "");
    SET(ERRORBUFFER, curl->error);
    SET(WRITEFUNCTION, receive_body);
    SET(WRITEDATA, receiver);
    SET(HEADERFUNCTION, receive_header);
    SET(HEADERDATA, receiver);
    set_credentials(curl, request);
    set_time_limits(curl, request);
}

static Transfer classify(CURLcode code) {
    switch (code) {
    case CURLE_OK: return TRANSFER_DONE;
    case CURLE_OUT_OF_MEMORY: out_of_memory();
    case CURLE_OPERATION_TIMEDOUT: return TRANSFER_TIMED_OUT;
    case CURLE_SSL_CACERT_BADFILE: return TRANSFER_BAD_CA_FILE;
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
    case CURLE_PEER_FAILED_VERIFICATION: return TRANSFER_NOT_CONNECTED;
    case CURLE_GOT_NOTHING:
    case CURLE_PARTIAL_FILE:
    case CURLE_RECV_ERROR:
    case CURLE_SEND_ERROR:
    case CURLE_SSL_CONNECT_ERROR:
    case CURLE_HTTP2:
    case CURLE_HTTP2_STREAM: return TRANSFER_DROPPED;
    default: return TRANSFER_FAILED;
    }
}

static const char *explain(const Curl *curl, CURLcode code, const Receiver *receiver) {
    if (receiver->header_bytes > LARGEST_HEADERS)
        return "the server's headers do not end";
    /* The detailed message may quote a proxy's URL, password and all. */
    return curl->error[0] && !strchr(curl->error, '@') ? curl->error : curl->easy_strerror(code);
}

Transfer curl_get(Curl *curl, const Request *request, Reply *reply) {
    clear_fields(reply);
    reply->body.length = reply->error.length = 0;
    reply->code = 0;
    if (!set_authorities(curl, request->cacert) &&
        text_starts_with(text_of(request->url), TEXT("https:"))) {
        buffer_add_string(&reply->error,
                          "this system has no certificate authorities; install the package "
                          "ca-certificates, or name a file of them with --cacert or SSL_CERT_FILE");
        return TRANSFER_NOT_CONNECTED;
    }
    struct curl_slist *headers = NULL;
    for (size_t i = 0; i < request->headers.count; i++)
        if (!(headers = curl->slist_append(headers, request->headers.items[i])))
            out_of_memory();
    Receiver receiver = {.reply = reply, .max_size = request->max_size};
    set_options(curl, request, &receiver);
    SET(HTTPHEADER, headers);

    curl->error[0] = '\0';
    CURLcode code = curl->easy_perform(curl->handle);
    curl->easy_getinfo(curl->handle, CURLINFO_RESPONSE_CODE, &reply->code);
    if (code != CURLE_OK)
        buffer_add_string(&reply->error, explain(curl, code, &receiver));
    curl->easy_reset(curl->handle);
    curl->slist_free_all(headers);
    return receiver.too_large ? TRANSFER_TOO_LARGE : classify(code);
}

double reply_retry_after(const Curl *curl, Reply *reply) {
    const char *asked = buffer_string(&reply->fields[REPLY_RETRY_AFTER]);
    if (*asked && !asked[strspn(asked, "0123456789.")])
        return strtod(asked, NULL);
    time_t then = curl->getdate(asked, NULL);
    if (then < 0)
        return -1;
    /* The date is by the server's clock, which may differ from this one. */
    time_t now = curl->getdate(buffer_string(&reply->fields[REPLY_DATE]), NULL);
    double seconds = difftime(then, now < 0 ? time(NULL) : now);
    return seconds > 0 ? seconds : 0;
}

bool field_lists(Text value, Text item) {
    while (value.length) {
        size_t end = text_find(value, ',');
        if (text_equal_ignoring_case(text_trim(text_slice(value, 0, end)), item))
            return true;
        value = text_from(value, end + 1);
    }
    return false;
}

void reply_free(Reply *reply) {
    for (size_t i = 0; i < REPLY_FIELD_COUNT; i++)
        buffer_free(&reply->fields[i]);
    buffer_free(&reply->body);
    buffer_free(&reply->error);
}
