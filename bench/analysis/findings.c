/* Writes what all families of methods have in common, as text and as JSON. */
#include "bench/analysis/member.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LABEL_WIDTH = 18 };

bool sb_member_check(sb_analysis *analysis, sb_status status) {
    analysis->status = analysis->status == SB_OK ? status : analysis->status;
    return analysis->status == SB_OK;
}

sb_member *sb_member_begin(sb_analysis *analysis, const char *name, const char *family) {
    static const char *const always_present[] = {"order",    "stage_order",   "a_stable",
                                                 "l_stable", "alpha_degrees", "r_infinity"};
    cJSON *json = analysis->count < SB_MAX_MEMBERS ? cJSON_CreateObject() : NULL;
    if (!sb_member_check(analysis, json ? SB_OK : sb_out_of_memory(&analysis->error))) {
        cJSON_Delete(json);
        return NULL;
    }
    sb_member *member = &analysis->members[analysis->count++];
    snprintf(member->name, sizeof member->name, "%s", name);
    member->json = json;
    cJSON_AddStringToObject(json, "name", name);
    cJSON_AddStringToObject(json, "family", family);
    for (size_t k = 0; k < sizeof always_present / sizeof *always_present; k++) {
        cJSON_AddNullToObject(json, always_present[k]);
    }
    cJSON_AddArrayToObject(json, "notes");
    sb_text_printf(&member->text, "%s: %s\n", name, family);
    return member;
}

void sb_say(sb_member *member, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sb_text_printf(&member->text, "  %-*s", LABEL_WIDTH, label);
    sb_text_vprintf(&member->text, format, arguments);
    sb_text_append_char(&member->text, '\n');
    va_end(arguments);
}

void sb_note(sb_member *member, const char *format, ...) {
    char note[SB_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    sb_say(member, "note", "%s", note);
    cJSON_AddItemToArray(cJSON_GetObjectItem(member->json, "notes"), cJSON_CreateString(note));
}

static void put(cJSON *object, const char *key, cJSON *item) {
    bool placed = cJSON_GetObjectItemCaseSensitive(object, key)
                      ? cJSON_ReplaceItemInObjectCaseSensitive(object, key, item)
                      : cJSON_AddItemToObject(object, key, item);
    if (!placed) {
        cJSON_Delete(item);
    }
}

void sb_put_number(cJSON *object, const char *key, double value) {
    put(object, key, isfinite(value) ? cJSON_CreateNumber(value + 0) : cJSON_CreateNull());
}

void sb_put_flag(cJSON *object, const char *key, bool value) {
    put(object, key, cJSON_CreateBool(value));
}

static void put_failure(cJSON *object, const char *key, const sb_order *order) {
    cJSON *failure = cJSON_AddObjectToObject(object, key);
    sb_put_number(failure, "order", order->order + 1);
    cJSON_AddStringToObject(failure, "condition", order->condition);
    sb_put_number(failure, "residual", order->residual);
}

void sb_say_order(sb_member *member, const sb_order *order) {
    sb_put_number(member->json, "order", order->order);
    sb_put_flag(member->json, "order_is_lower_bound", order->at_least);
    sb_say(member, "order", "%s%d%s", order->at_least ? "at least " : "", order->order,
           order->order == 0 ? ": the method is not consistent" : "");
    if (order->condition[0] == '\0') {
        return;
    }
    put_failure(member->json, "failing_condition", order);
    if (order->conditions > 1) {
        sb_say(member, "",
               "order %d fails in %d of %d conditions; the worst is %s, with residual %.3g",
               order->order + 1, order->failures, order->conditions, order->condition,
               order->residual);
    } else {
        sb_say(member, "", "order %d fails in the condition %s, with residual %.3g",
               order->order + 1, order->condition, order->residual);
    }
    if (order->near_order > order->order) {
        sb_put_number(member->json, "nearly_reached_order", order->near_order);
        sb_note(member,
                "the coefficients nearly reach order %d, but miss %s by %.3g: is a digit wrong?",
                order->near_order, order->condition, order->residual);
    }
}

void sb_say_embedded_order(sb_member *member, const sb_order *embedded) {
    sb_put_number(member->json, "embedded_order", embedded ? (double)embedded->order : NAN);
    if (!embedded) {
        return;
    }
    sb_say(member, "embedded order", "%s%d", embedded->at_least ? "at least " : "",
           embedded->order);
    if (embedded->condition[0] != '\0') {
        put_failure(member->json, "embedded_failing_condition", embedded);
        sb_say(member, "", "order %d fails in %s, with residual %.3g", embedded->order + 1,
               embedded->condition, embedded->residual);
    }
}

static void write_polynomial(const sb_polynomial *p, double sign, sb_text *text, cJSON *list) {
    bool first = true;
    for (int k = 0; k <= p->degree; k++) {
        double coefficient = sign * p->at[k] + 0;
        cJSON_AddItemToArray(list, cJSON_CreateNumber(coefficient));
        if (coefficient == 0) {
            continue;
        }
        sb_text_append(text, first             ? (coefficient < 0 ? "-" : "")
                             : coefficient < 0 ? " - "
                                               : " + ");
        if (k == 0 || fabs(fabs(coefficient) - 1) > 1e-12) {
            sb_text_printf(text, "%.8g%s", fabs(coefficient), k > 0 ? " " : "");
        }
        sb_text_append(text, k > 0 ? "z" : "");
        if (k > 1) {
            sb_text_printf(text, "^%d", k);
        }
        first = false;
    }
}

static void say_function(sb_member *member) {
    const sb_polynomial *by_power = member->stability.characteristic.by_power;
    cJSON *json = cJSON_AddObjectToObject(member->json, "stability_function");
    sb_text top = {0};
    sb_text bottom = {0};
    write_polynomial(&by_power[0], -1, &top, cJSON_AddArrayToObject(json, "numerator"));
    write_polynomial(&by_power[1], 1, &bottom, cJSON_AddArrayToObject(json, "denominator"));
    if (by_power[1].degree == 0) {
        sb_say(member, "R(z)", "%s", sb_text_string(&top));
    } else {
        sb_say(member, "R(z)", "(%s)", top.length > 0 ? sb_text_string(&top) : "0");
        sb_say(member, "", "/ (%s)", sb_text_string(&bottom));
    }
    sb_text_free(&top);
    sb_text_free(&bottom);
}

const char *sb_stability_word(const sb_stability *stability, char room[32]) {
    if (stability->a_stable) {
        return stability->l_stable ? "L-stable" : "A-stable";
    }
    if (stability->alpha_degrees == 0) {
        return "no stable sector";
    }
    double degrees = stability->alpha_degrees;
    snprintf(room, 32, "A(%.*f degrees)", degrees > 89.99 ? 7 : 2, fmin(degrees, 89.9999999));
    return room;
}

static void say_instability(sb_member *member) {
    const sb_stability *s = &member->stability;
    if (s->has_left_pole) {
        sb_say(member, "", "there is a pole in the left half-plane, at z = %.6g%+.6gi",
               creal(s->left_pole), fabs(cimag(s->left_pole)));
    }
    if (s->axis_peak > 1) {
        sb_say(member, "", "at z = %.3gi a step multiplies the solution by %.*g in size",
               s->axis_peak_at, s->axis_peak < 1.001 ? 13 : 5, s->axis_peak);
    }
    if (s->real_limit < 0 && isfinite(s->real_limit)) {
        sb_say(member, "", "on the real axis it is stable on [%.5g, 0]", s->real_limit);
    }
}

void sb_say_stability(sb_member *member) {
    const sb_stability *s = &member->stability;
    bool function = s->characteristic.degree == 1;
    member->has_stability = true;
    sb_put_flag(member->json, "a_stable", s->a_stable);
    sb_put_flag(member->json, "l_stable", s->l_stable);
    sb_put_number(member->json, "alpha_degrees", s->alpha_degrees);
    sb_put_number(member->json, "r_infinity", s->r_infinity);
    sb_put_flag(member->json, "bounded_at_infinity", isfinite(s->r_infinity));
    sb_put_number(member->json, "real_stability_limit", s->real_limit);
    if (function) {
        say_function(member);
    }
    const char *label = function ? "R(inf)" : "root at infinity";
    if (isfinite(s->r_infinity)) {
        sb_say(member, label, "%.8g", s->r_infinity);
    } else {
        sb_say(member, label, "unbounded");
    }
    char room[32];
    sb_say(member, "stability", "%s%s%s",
           s->a_stable ? "" : "not A-stable: ", sb_stability_word(s, room),
           s->l_stable   ? " (so A-stable too)"
           : s->a_stable ? ", not L-stable"
                         : "");
    if (!s->a_stable) {
        say_instability(member);
    } else if (s->l_stable && s->r_infinity != 0) {
        sb_note(member, "R(inf) is not exactly 0; below %g it counts as L-stable",
                SB_NEGLIGIBLE_R_INFINITY);
    }
}

static void write_slope(const sb_observation *o, int kind, sb_text *line, cJSON *json) {
    const sb_slope *slope = &o->slopes[kind];
    double errors[SB_OBSERVED_RUNS];
    for (int k = 0; k < o->count; k++) {
        errors[k] = o->errors[k][kind];
    }
    sb_put_number(json, kind ? "algebraic_order" : "order", round(100 * slope->order) / 100);
    put(json, kind ? "algebraic_errors" : "errors", cJSON_CreateDoubleArray(errors, o->count));
    if (isnan(slope->order)) {
        cJSON_AddStringToObject(json, kind ? "algebraic_verdict" : "verdict", slope->verdict);
        sb_text_append(line, slope->verdict);
    } else {
        sb_text_printf(line, "%.1f (error %.0e with %d steps)", round(10 * slope->order) / 10 + 0,
                       errors[slope->to], o->steps[slope->to]);
    }
    if (slope->stall > 0) {
        sb_put_number(json, kind ? "algebraic_stall" : "stall", slope->stall);
        sb_text_printf(line, ", but the error stalls at %.0e", slope->stall);
    }
}

void sb_say_observed(sb_member *member, const sb_observed_method *method) {
    cJSON *all = cJSON_AddObjectToObject(member->json, "observed");
    sb_say(member, "observed order", "with equal steps, %s",
           method->formulas ? "of the formulas from exact starting values" : "by the solver");
    for (int k = 0; k < SB_GAUGE_COUNT; k++) {
        const sb_gauge *gauge = &sb_gauges[k];
        sb_observation o;
        sb_observe(method, gauge, &o);
        cJSON *json = cJSON_AddObjectToObject(all, gauge->key);
        sb_text line = {0};
        if (o.declined) {
            sb_put_number(json, "order", NAN);
            cJSON_AddStringToObject(json, "verdict", o.reason.message);
            sb_text_printf(&line, "not run: %s", o.reason.message);
        } else {
            put(json, "steps", cJSON_CreateIntArray(o.steps, o.count));
            write_slope(&o, SB_DIFFERENTIAL, &line, json);
        }
        if (!o.declined && gauge->index > 0) {
            sb_text_append(&line, "; algebraic variable: ");
            write_slope(&o, SB_ALGEBRAIC, &line, json);
        }
        sb_say(member, "", "%s: %s", gauge->title, sb_text_string(&line));
        sb_text_free(&line);
    }
}

void sb_say_solver_observed(sb_member *member, const sb_member_solver *run) {
    char *spec = sb_format("%s%s", run->solver->settings_spec, run->options ? run->options : "");
    member->text.failed |= !spec;
    sb_say_observed(member, &(sb_observed_method){.method = run->solver->method, .spec = spec});
    free(spec);
}
