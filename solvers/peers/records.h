/* The peers' records. The data of each is the text that lists its settings. */
#ifndef SB_PEERS_RECORDS_H
#define SB_PEERS_RECORDS_H

#include "stiffbench_method.h"

extern const sb_method sb_peer_cvode, sb_peer_ida, sb_peer_arkode, sb_peer_msbdf, sb_peer_bsimp;

#endif
