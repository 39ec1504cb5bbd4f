/* The findings on general linear methods, multistep and block methods among them. */
#include "bench/analysis/member.h"

#include <math.h>

static double largest_rounding(const sb_general_linear *rounding) {
    size_t count = (size_t)SB_MAX_STAGES * SB_MAX_STAGES;
    double largest = sb_max_norm(SB_MAX_STAGES, rounding->c, NULL);
    for (size_t k = 0; k < count; k++) {
        size_t i = k / SB_MAX_STAGES;
        size_t j = k % SB_MAX_STAGES;
        largest = fmax(fmax(largest, fmax(rounding->a[i][j], rounding->u[i][j])),
                       fmax(rounding->b[i][j], rounding->v[i][j]));
    }
    return largest;
}

static void say_properties(sb_member *member, const sb_general_linear *method,
                           const sb_general_properties *p) {
    cJSON *json = member->json;
    sb_put_number(json, "stages", method->stages);
    sb_put_number(json, "values", method->values);
    sb_put_number(json, "stage_order", p->stage_order);
    sb_put_number(json, "error_constant", p->error_constant);
    sb_put_flag(json, "zero_stable", p->zero_stable);
    sb_put_number(json, "second_root", p->second_root);
    sb_say(member, "stages", "%d, with %d value%s carried from step to step", method->stages,
           method->values, method->values == 1 ? "" : "s");
    sb_say_order(member, &p->order);
    if (!p->preconsistent) {
        sb_note(member, "no vector u has V u = u and U u = 1, so even y' = 0 is not solved");
    }
    sb_say(member, "stage order", "%d", p->stage_order);
    if (p->odd_node >= 0) {
        sb_note(member,
                "stage %d does not lie at its c; the order given holds where f does not "
                "depend on t",
                p->odd_node + 1);
    }
    if (isfinite(p->error_constant) && !p->order.at_least) {
        sb_say(member, "error constant", "%.6g, of h^%d y^(%d) in each step", p->error_constant,
               p->order.order + 1, p->order.order + 1);
    }
    sb_say(member, "zero-stable", "%s; the roots besides 1 reach %.4f in size",
           p->zero_stable ? "yes" : "no, so it does not converge", p->second_root);
}

sb_member *sb_add_general_linear(sb_analysis *analysis, const char *name, const char *family,
                                 const sb_general_linear *method, const sb_coefficients *file) {
    sb_member *member = sb_member_begin(analysis, name, family);
    sb_error *error = &analysis->error;
    double rounding = file ? largest_rounding(&file->method_rounding) : 0;
    sb_general_properties literal;
    sb_general_properties allowed;
    if (!member || !sb_member_check(analysis, sb_general_analyze(method, 0, &literal, error)) ||
        !sb_member_check(analysis, sb_general_analyze(method, rounding, &allowed, error))) {
        return NULL;
    }
    bool rounded = file && (allowed.order.order > literal.order.order ||
                            allowed.stage_order > literal.stage_order);
    const sb_general_properties *p = rounded ? &allowed : &literal;
    sb_stability *stability = &member->stability;
    if (!sb_member_check(analysis,
                         sb_characteristic_of(method, rounded ? &file->method_rounding : NULL,
                                              &stability->characteristic, error))) {
        return NULL;
    }
    sb_stability_decide(stability);
    if (!p->zero_stable) {
        stability->a_stable = stability->l_stable = false;
        stability->alpha_degrees = stability->real_limit = 0;
    }
    say_properties(member, method, p);
    sb_say_stability(member);
    sb_put_flag(member->json, "rounded", rounded);
    if (rounded) {
        sb_put_number(member->json, "literal_order", literal.order.order);
        sb_note(member,
                "the coefficients are printed to about %d digits, and all findings allow for that "
                "rounding. "
                "Taken literally they have order %d",
                file->digits, literal.order.order);
    }
    if (p->order.order > 0) {
        sb_say_observed(member, &(sb_observed_method){.formulas = method,
                                                      .properties = p,
                                                      .defect = rounded ? 30 * rounding : 0});
    }
    return member;
}
