#include "bench/papers/dae/dae.h"

static const char *const inferred[] = {
    "DASSL is `" SB_DASSL "` and RADAU5 is `" SB_RADAU5 "`: this project's implementations of the "
    "two methods, under the control rules that those codes had in 1989.",
    "rtol = atol, with analytic Jacobians and no limit on the order or the step. Both codes give "
    "output by interpolation, and DASSL also steps past the last output point.",
    "DASSL's steps are the accepted ones, RADAU5's are all attempts. For both, `rejected` means "
    "rejected by the error test.",
    "The counts of both leave out our check of the initial values, which the original codes do not "
    "make.",
    "The pendulum has the mass matrix diag(1, 1, 1, 1, 0), and y'(0) = (0, 0, 0, -1, 0).",
    NULL,
};

const sb_paper sb_paper_dae = {
    .key = "dae",
    .title = "DASSL against RADAU5 on differential-algebraic equations",
    .citation = "Neyva Maria Lopes Romeiro and Antonio Castelo Filho, Análise comparativa de "
                "métodos numéricos de equações algébrico-diferenciais, Notas do ICMSC, Série "
                "Computação, no. 17, Universidade de São Paulo, São Carlos, December 1994.",
    .summary =
        "The report surveys the theory of the backward differentiation formulas (BDF) and of "
        "implicit Runge-Kutta methods for equations of index 0 and 1, and describes a code of each "
        "kind: DASSL, and RADAU5 with the three-stage Radau IIA method. It runs both on a "
        "pendulum, Van der Pol's equation, the equation x^2 + y^2 + y'^2 = 1 of a sphere, and "
        "y' = 50 y. It concludes that both codes solve such problems, that DASSL takes the more "
        "general form and passes a singularity at which RADAU5 stops, and that BDF costs more.\n"
        "The tables are printed to ten digits, which is enough to recover how they were made. "
        "Three findings of that kind bear on the conclusions, and head the errata: how DASSL's "
        "counts were added up, the equation behind Tables 6.4.1 and 6.4.2, and the tolerance of "
        "Table 6.2.2.",
    .inferred = inferred,
    .tables = sb_dae_tables,
    .figures = sb_dae_figures,
    .claims = sb_dae_claims,
    .errata = sb_dae_errata,
    .append = sb_dae_append,
};
