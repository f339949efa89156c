/* A state for each origin, under one lock. */
#include "resolver/dead_hosts.h"

#include "base/map.h"

#include <pthread.h>

typedef struct Host {
    bool has_just_replied, is_dead;
    Failure cause;
} Host;

struct DeadHosts {
    pthread_mutex_t lock;
    Map by_origin;
    Arena arena;
};

DeadHosts *dead_hosts_new(void) {
    DeadHosts *hosts = NEW(DeadHosts);
    pthread_mutex_init(&hosts->lock, NULL);
    return hosts;
}

void dead_hosts_free(DeadHosts *hosts) {
    if (!hosts)
        return;
    pthread_mutex_destroy(&hosts->lock);
    map_free(&hosts->by_origin);
    arena_free(&hosts->arena);
    free(hosts);
}

/* The caller unlocks. */
static Host *lock_host(DeadHosts *hosts, Text origin) {
    pthread_mutex_lock(&hosts->lock);
    Host *host = map_get(&hosts->by_origin, origin);
    if (!host) {
        host = ARENA_NEW(&hosts->arena, Host);
        *map_slot(&hosts->by_origin, arena_copy(&hosts->arena, origin)) = host;
    }
    return host;
}

static void mark_dead(DeadHosts *hosts, Host *host, Failure cause) {
    if (!host->is_dead)
        host->cause = (Failure){cause.status, arena_copy(&hosts->arena, cause.message)};
    host->is_dead = true;
}

bool dead_hosts_find(DeadHosts *hosts, Text origin, Failure *cause) {
    Host host = *lock_host(hosts, origin);
    pthread_mutex_unlock(&hosts->lock);
    *cause = host.cause;
    return host.is_dead;
}

void dead_hosts_note_reply(DeadHosts *hosts, Text origin) {
    lock_host(hosts, origin)->has_just_replied = true;
    pthread_mutex_unlock(&hosts->lock);
}

void dead_hosts_note_silence(DeadHosts *hosts, Text origin, Failure cause) {
    Host *host = lock_host(hosts, origin);
    if (!host->has_just_replied)
        mark_dead(hosts, host, cause);
    host->has_just_replied = false;
    pthread_mutex_unlock(&hosts->lock);
}

void dead_hosts_give_up(DeadHosts *hosts, Text origin, Failure cause) {
    mark_dead(hosts, lock_host(hosts, origin), cause);
    pthread_mutex_unlock(&hosts->lock);
}
