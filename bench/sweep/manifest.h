/* manifest.json: what a folder's sweep is, and how and where it was measured. */
#ifndef SB_BENCH_SWEEP_MANIFEST_H
#define SB_BENCH_SWEEP_MANIFEST_H

#include <cjson/cJSON.h>

#include "bench/sweep/plan.h"

enum { SB_MANIFEST_FORMAT = 1 };

/* Writes the manifest of a new folder. In an old one, refuses a sweep that would give other rows.
 */
sb_status sb_manifest_claim(const sb_sweep *sweep, const char *folder, sb_error *error);
/* Records how the runs that are about to be made share the machine. */
sb_status sb_manifest_note_sharing(const sb_sweep *sweep, const char *folder, sb_error *error);
/* *manifest is NULL if the folder has none; else it is for cJSON_Delete. */
sb_status sb_manifest_read(const char *folder, cJSON **manifest, sb_error *error);
/* total is 0 if the manifest is not that of a sweep. */
sb_division sb_manifest_division(const cJSON *manifest);

#endif
