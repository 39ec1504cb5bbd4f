#include "solvers/peers/peers.h"

#include <gsl/gsl_version.h>
#include <string.h>

static const sb_method *const peers[] = {NULL};

const sb_method *sb_peer_at(int position) {
    int count = (int)(sizeof peers / sizeof peers[0]);
    return position >= 0 && position < count ? peers[position] : NULL;
}

const sb_method *sb_peer_find(const char *name) {
    for (const sb_method *const *peer = peers; *peer; peer++) {
        if (strcmp((*peer)->name, name) == 0) {
            return *peer;
        }
    }
    return NULL;
}

sb_peer_info sb_peer_describe(const sb_method *peer) {
    return (sb_peer_info){
        .library = "GSL", .version = gsl_version, .build = "the system's", .settings = peer->help};
}
