/* Jacobians, from the user or by differences. */
#include "solvers/driver/services.h"
#include "solvers/linalg/colouring.h"
#include "solvers/support/scalar.h"

#include <float.h>
#include <math.h>
#include <string.h>

struct sb_differences {
    sb_colouring colouring;
    double *by_yp;
    double *base, *moved, *value, *sizes;
};

/* A point, and which of its two arguments is moved. */
typedef struct differencing {
    double t;
    const double *y, *yp;
    const double *base;
    bool by_yp;
    double sign; /* of the quotients, as they are stored */
    bool only_repair;
    double *matrix;
} differencing;

sb_jacobian *sb_jacobian_create(sb_context *context) {
    sb_jacobian *jacobian = sb_alloc(context, 1, sizeof *jacobian);
    struct sb_differences *differences = sb_alloc(context, 1, sizeof *differences);
    double *values = sb_alloc_matrix(context, context->matrix_size);
    double *vectors = sb_alloc_vectors(context, 4);
    if (!jacobian || !differences || !values || !vectors) {
        return NULL;
    }
    *jacobian = (sb_jacobian){values, context->problem.mass, differences};
    if (context->form == SB_FORM_IMPLICIT) {
        jacobian->mass = differences->by_yp = sb_alloc_matrix(context, context->matrix_size);
    }
    differences->base = vectors;
    differences->moved = vectors + context->n;
    differences->value = differences->moved + context->n;
    differences->sizes = differences->value + context->n;
    sb_colouring_allocate(context, &differences->colouring);
    return sb_aborted(context) ? NULL : jacobian;
}

static sb_outcome evaluate(sb_context *context, double t, const double *y, const double *yp,
                           double *value) {
    context->stats.difference_rhs_evals++;
    return context->form == SB_FORM_IMPLICIT ? sb_eval_residual(context, t, y, yp, value)
                                             : sb_eval_rhs(context, t, y, value);
}

/* A variable at or near zero has no size of its own, and takes that at which its absolute
 * tolerance gives way to the relative one. */
static void choose_increments(const sb_context *context, const differencing *point, double *sizes) {
    const double root_epsilon = sqrt(DBL_EPSILON);
    bool algebraic = context->form >= SB_FORM_SINGULAR_MASS;
    double largest = algebraic ? sb_max_norm(context->n, point->y, NULL) : 0;
    for (int j = 0; j < context->n; j++) {
        double size =
            sb_max(fabs(point->y[j]), context->atol[j] / sb_max(context->rtol, 1e-6) * 1e-3);
        /* In a constraint it may be added to the largest variable, and must still show. */
        size = sb_max(size, 1e-3 * largest);
        if (point->by_yp) {
            size = sb_max(fabs(point->yp[j]), sb_max(size, 1));
        }
        sizes[j] = root_epsilon * (size > 0 ? sb_max(size, 1e-150) : 1e-5);
    }
}

static sb_outcome difference_colour(sb_context *context, struct sb_differences *differences,
                                    const differencing *point, int colour, double direction) {
    const int *first = differences->colouring.columns + differences->colouring.starts[colour];
    const int *end = differences->colouring.columns + differences->colouring.starts[colour + 1];
    const double *origin = point->by_yp ? point->yp : point->y;
    double *moved = differences->moved;
    for (const int *j = first; j < end; j++) {
        moved[*j] += direction * differences->sizes[*j];
    }
    sb_outcome outcome = evaluate(context, point->t, point->by_yp ? point->y : moved,
                                  point->by_yp ? moved : point->yp, differences->value);
    if (outcome == SB_SUCCESS && !sb_all_finite((size_t)context->n, differences->value)) {
        outcome = SB_OVERFLOW;
    }
    for (const int *j = first; j < end; j++) {
        double factor = point->sign / (moved[*j] - origin[*j]);
        moved[*j] = origin[*j];
        sb_column column = sb_column_of(&context->problem, *j);
        double *entries = point->matrix + column.offset;
        for (int k = 0; k < column.count && outcome == SB_SUCCESS; k++) {
            int i = sb_column_row(&column, k);
            if (!point->only_repair || !isfinite(entries[k])) {
                entries[k] = (differences->value[i] - point->base[i]) * factor;
            }
        }
    }
    return outcome;
}

static sb_outcome difference(sb_context *context, struct sb_differences *differences,
                             differencing *point) {
    if (differences->colouring.count == 0) {
        sb_colouring_compute(&context->problem, &differences->colouring);
    }
    sb_outcome outcome = SB_SUCCESS;
    if (!point->base) {
        outcome = evaluate(context, point->t, point->y, point->yp, differences->base);
        point->base = differences->base;
    }
    choose_increments(context, point, differences->sizes);
    memcpy(differences->moved, point->by_yp ? point->yp : point->y,
           (size_t)context->n * sizeof(double));
    for (int colour = 0; colour < differences->colouring.count && outcome == SB_SUCCESS; colour++) {
        outcome = difference_colour(context, differences, point, colour, 1);
        if (outcome == SB_REFUSED || outcome == SB_OVERFLOW) { /* at the edge of f's domain */
            outcome = difference_colour(context, differences, point, colour, -1);
        }
    }
    return outcome;
}

static sb_outcome complete(sb_context *context, struct sb_differences *differences,
                           differencing *point) {
    const size_t few = 16;
    size_t size = context->matrix_size;
    if (point->only_repair && (size <= few ? sb_few_finite((int)size, point->matrix)
                                           : sb_all_finite(size, point->matrix))) {
        return SB_SUCCESS;
    }
    return difference(context, differences, point);
}

static sb_outcome update_implicit(sb_context *context, sb_jacobian *jacobian, differencing *point) {
    const sb_problem *problem = &context->problem;
    double *by_yp = jacobian->differences->by_yp;
    if (problem->residual_jacobian) {
        memset(jacobian->values, 0, context->matrix_size * sizeof(double));
        memset(by_yp, 0, context->matrix_size * sizeof(double));
        int code = problem->residual_jacobian(sb_problem_time(context, point->t), point->y,
                                              point->yp, jacobian->values, by_yp, problem->user);
        if (code != 0) {
            return sb_callback_outcome(context, code, "the Jacobian");
        }
        for (size_t k = 0; k < context->matrix_size; k++) {
            jacobian->values[k] = -jacobian->values[k];
        }
        point->only_repair = true;
    }
    point->sign = -1;
    sb_outcome outcome = complete(context, jacobian->differences, point);
    point->sign = 1;
    point->by_yp = true;
    point->matrix = by_yp;
    return outcome == SB_SUCCESS ? complete(context, jacobian->differences, point) : outcome;
}

sb_outcome sb_jacobian_update(sb_context *context, sb_jacobian *jacobian, double t, const double *y,
                              const double *yp, const double *value) {
    const sb_problem *problem = &context->problem;
    differencing point = {
        .t = t, .y = y, .yp = yp, .base = value, .sign = 1, .matrix = jacobian->values};
    context->stats.jac_evals++;
    if (context->form == SB_FORM_IMPLICIT) {
        return update_implicit(context, jacobian, &point);
    }
    if (problem->jacobian) {
        memset(jacobian->values, 0, context->matrix_size * sizeof(double));
        int code =
            problem->jacobian(sb_problem_time(context, t), y, jacobian->values, problem->user);
        if (code != 0) {
            return sb_callback_outcome(context, code, "the Jacobian");
        }
        point.only_repair = true;
    }
    return complete(context, jacobian->differences, &point);
}
