/* What the user data of a model's problem points to. */
#ifndef SB_ODE_INSTANCE_H
#define SB_ODE_INSTANCE_H

#include "testset/ode/system.h"

typedef struct sb_instance {
    sb_model_run run; /* first */
    sb_system *system;
    double span;
} sb_instance;

#endif
