/* The servers that a run has given up on, so that it waits for each only once. Safe for threads. */
#pragma once

#include "base/problem.h"

typedef struct DeadHosts DeadHosts;

/* Why a URL could not be fetched. */
typedef struct Failure {
    Status status;
    Text message;
} Failure;

DeadHosts *dead_hosts_new(void);
void dead_hosts_free(DeadHosts *hosts);

/* Whether the origin was given up. If so, `*cause` says why, for as long as `hosts` lives. */
bool dead_hosts_find(DeadHosts *hosts, Text origin, Failure *cause);

/* The origin sent a reply, whatever its status. */
void dead_hosts_note_reply(DeadHosts *hosts, Text origin);

/* The origin sent no reply. It is given up, unless its last request had one: a single URL that
 * hangs does not condemn a working server. */
void dead_hosts_note_silence(DeadHosts *hosts, Text origin, Failure cause);

void dead_hosts_give_up(DeadHosts *hosts, Text origin, Failure cause);
