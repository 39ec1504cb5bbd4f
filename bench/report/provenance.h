/* How and where a result was measured. */
#ifndef SB_BENCH_REPORT_PROVENANCE_H
#define SB_BENCH_REPORT_PROVENANCE_H

#include "bench/report/document.h"

/* A closing paragraph: the command, the build, the machine and the build of SUNDIALS. */
void sb_add_provenance(sb_document *document, const char *command);
/* A table of the peers' versions, builds and settings. */
void sb_add_peer_settings(sb_document *document);
/* To stand beside a speed ratio against this solver: "" unless it is a peer whose library is not
 * known to be optimised as our code is. */
const char *sb_build_caveat(const char *solver);

#endif
