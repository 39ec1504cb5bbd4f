#include "stiffbench_method.h"

#include <string.h>

extern const sb_method sb_method_auto, sb_method_rodas, sb_method_radau, sb_method_radau5,
    sb_method_bdf, sb_method_esdirk, sb_method_irks, sb_method_pabdf, sb_method_vsvo,
    sb_method_rational;

static const sb_method *const methods[] = {
#ifdef SB_HAVE_auto
    &sb_method_auto,
#endif
#ifdef SB_HAVE_rodas
    &sb_method_rodas,
#endif
#ifdef SB_HAVE_radau
    &sb_method_radau,
    &sb_method_radau5,
#endif
#ifdef SB_HAVE_bdf
    &sb_method_bdf,
#endif
#ifdef SB_HAVE_esdirk
    &sb_method_esdirk,
#endif
#ifdef SB_HAVE_irks
    &sb_method_irks,
#endif
#ifdef SB_HAVE_pabdf
    &sb_method_pabdf,
#endif
#ifdef SB_HAVE_vsvo
    &sb_method_vsvo,
#endif
#ifdef SB_HAVE_rational
    &sb_method_rational,
#endif
    NULL,
};

const sb_method *sb_method_at(int position) {
    int count = (int)(sizeof methods / sizeof methods[0]);
    return position >= 0 && position < count ? methods[position] : NULL;
}

const sb_method *sb_method_find(const char *name) {
    for (const sb_method *const *method = methods; *method; method++) {
        if (strcmp((*method)->name, name) == 0) {
            return *method;
        }
    }
    return NULL;
}
