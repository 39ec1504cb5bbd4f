/* A check on a step that does not rely on its iteration matrix.
 *
 * Where stiffness ends within a step, as when a diode closes, the matrix from before shrinks the
 * corrections and the error estimate alike: a variable stays frozen, and no test notices. But the
 * equations are then violated by more than any change of y within the tolerance could explain. */
#ifndef SB_CONTROL_DEFECT_H
#define SB_CONTROL_DEFECT_H

#include "stiffbench_method.h"

typedef struct sb_step_end {
    double t;
    const double *y, *yp; /* the method's */
    const double *f;      /* f(t, y), or NULL */
    double c;             /* a change of y changes y' by c times as much */
    const double *scales; /* the reciprocals of the tolerances */
    double *work;         /* SB_DEFECT_VECTORS vectors */
} sb_step_end;

enum { SB_DEFECT_VECTORS = 5 };

/* About how many tolerances y lies from satisfying the equations; 0 where f cannot tell. It takes
 * up to two calls of f, and stops refining the figure once that is below harmless. For index 1. */
double sb_unexplained_defect(sb_context *context, const sb_step_end *end, double harmless);

#endif
