#include "bench/part.h"

#include <string.h>

#define SB_ENTRY(name) extern const sb_part sb_part_##name;
#include "parts.inc"
#undef SB_ENTRY

#define SB_ENTRY(name) &sb_part_##name,
static const sb_part *const parts[] = {
#include "parts.inc"
    NULL};

const sb_part *sb_part_at(int place) {
    for (int k = 0; parts[k]; k++) {
        int before = 0;
        for (int j = 0; parts[j]; j++) {
            int lead = parts[k]->position - parts[j]->position;
            before += lead > 0 || (lead == 0 && j < k);
        }
        if (before == place) {
            return parts[k];
        }
    }
    return NULL;
}

bool sb_part_includes(const char *list, const char *name) {
    for (const char *item = list; item; item = strchr(item, ',') ? strchr(item, ',') + 1 : NULL) {
        size_t length = strcspn(item, ",");
        if (length == strlen(name) && strncmp(item, name, length) == 0) {
            return true;
        }
    }
    return !list;
}
