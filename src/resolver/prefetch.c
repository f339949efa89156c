/* A few threads take URLs from one list. They only wait for the network: the cache and the parser
 * are left to the thread that later asks for each document. */
#include "resolver/prefetch.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MOST_THREADS = 12, STACK_SIZE = 1 << 20, MOST_BYTES = 64 << 20 };

typedef struct Queue {
    const Client *client;
    Download **downloads;
    size_t count;
    atomic_size_t next, bytes;
} Queue;

typedef struct Downloader {
    Queue *queue;
    Curl *curl;
    pthread_t thread;
} Downloader;

static void *download_some(void *context) {
    Downloader *downloader = context;
    Queue *queue = downloader->queue;
    for (size_t i; (i = atomic_fetch_add(&queue->next, 1)) < queue->count;) {
        Download *download = queue->downloads[i];
        download->response = http_fetch(queue->client, &downloader->curl, &download->arena,
                                        download->url, &download->known);
        download->is_done = true;
        if (atomic_fetch_add(&queue->bytes, download->response.copy.body.length) > MOST_BYTES)
            break;
    }
    return NULL;
}

static bool start(Downloader *downloader) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    bool is_started =
        pthread_create(&downloader->thread, &attributes, download_some, downloader) == 0;
    pthread_attr_destroy(&attributes);
    return is_started;
}

void download_all(const Client *client, Download **downloads, size_t count) {
    Queue queue = {.client = client, .downloads = downloads, .count = count};
    Downloader downloaders[MOST_THREADS];
    /* Older releases of libcurl must be set up while no other thread uses them. */
    size_t loaded = 0, started = 0;
    Buffer error = {0};
    for (Curl *curl; loaded < count && loaded < MOST_THREADS && (curl = curl_load(&error));)
        downloaders[loaded++] = (Downloader){.queue = &queue, .curl = curl};
    buffer_free(&error);
    while (started < loaded && start(&downloaders[started]))
        started++;
    for (size_t i = 0; i < started; i++)
        pthread_join(downloaders[i].thread, NULL);
    for (size_t i = 0; i < loaded; i++)
        curl_unload(downloaders[i].curl);
}
