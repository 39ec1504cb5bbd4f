/* The choice of order, after Hairer and Wanner, J. Comput. Appl. Math. 111 (1999): a higher order
 * pays where Newton's iteration contracts fast. */
#include "solvers/methods/radau/state.h"
#include "solvers/support/scalar.h"

void sb_radau_choose_order(sb_radau *method, double h) {
    const sb_radau_table *table = method->stages.table;
    method->slowness = sb_min(10, sb_max(method->newton.rate, 0.5 * method->slowness));
    double ratio = method->last.table ? h / method->last_h : 0;
    if (table > method->lowest && (method->wants_lower_order || method->slowness >= KNOB(4, 0.8))) {
        sb_radau_set_order(method, table - 1);
    } else if (table < method->highest && method->newton.iterations > 1 &&
               method->slowness <= KNOB(5, 0.002) && ratio > KNOB(6, 0.8) && ratio < KNOB(7, 1.2) &&
               method->attempts_at_order > KNOB(8, 10)) {
        sb_radau_set_order(method, table + 1);
    }
    method->wants_lower_order = false;
}
