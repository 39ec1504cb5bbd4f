/* The check of solvers/control/defect.h, for a method that lacks f at the end of its step. */
#ifndef SB_COMMON_CONFIRM_H
#define SB_COMMON_CONFIRM_H

#include "solvers/control/defect.h"

enum { SB_CONFIRM_VECTORS = SB_DEFECT_VECTORS + 1 };

/* SB_NO_CONVERGENCE if the end violates the equations by several tolerances. A lesser violation,
 * which would add up over the steps, sets *jacobian_due. end.work is SB_CONFIRM_VECTORS vectors. */
sb_outcome sb_confirm(sb_context *context, sb_step_end end, bool *jacobian_due);

#endif
