/* Schemas from the network. */
#include "resolver/internal.h"

struct Remote {
    const ResolverOptions *options;
};

Remote *remote_new(const ResolverOptions *options, Problems *problems) {
    (void)problems;
    Remote *remote = NEW(Remote);
    remote->options = options;
    return remote;
}

void remote_free(Remote *remote) {
    free(remote);
}

void remote_trust(Remote *remote, Text url) {
    (void)remote, (void)url;
}

Held *remote_find(Search *search, Text url, Text uri) {
    (void)url, (void)uri;
    return search_note(search, "this build cannot fetch");
}
