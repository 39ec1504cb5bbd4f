/* A figure as a gnuplot script. Lengths are in pixels. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "bench/plot/figure.h"

enum { TITLE_HEIGHT = 30, LEGEND_LINE = 19, MOST_LEGEND_ENTRIES = 24, LONGEST_TEXT = 120 };

typedef struct legend {
    const sb_curve *entries[MOST_LEGEND_ENTRIES];
    size_t count;
    bool ambiguous; /* a label has two styles, or a style two labels */
} legend;

typedef struct sheet {
    const sb_figure *figure;
    sb_text *script;
    size_t columns;
    double panel_width, panel_height, width, height;
    bool shares_legend;
} sheet;

void sb_gnuplot_string(sb_text *script, const char *text) {
    sb_text_append_char(script, '"');
    bool after_escape = false;
    for (size_t k = 0; text && text[k]; k++) {
        unsigned char c = (unsigned char)text[k];
        if (k >= LONGEST_TEXT && (c & 0xc0) != 0x80) {
            sb_text_append(script, "...");
            break;
        }
        /* A digit after an escape would be read as part of it. */
        after_escape = c < 0x80 && !isalpha(c) && (after_escape || !isdigit(c));
        if (after_escape) {
            sb_text_printf(script, "\\%03o", iscntrl(c) ? ' ' : c);
        } else {
            sb_text_append_char(script, (char)c);
        }
        if (c == '&' && text[k + 1] == '#') {
            /* A zero-width space, or the SVG terminal would pass on a character reference. */
            sb_text_append(script, "\xe2\x80\x8b");
        }
    }
    sb_text_append_char(script, '"');
}

static void offer(legend *l, const sb_figure *figure, const sb_curve *curve) {
    for (size_t k = 0; k < l->count; k++) {
        const sb_curve *entry = l->entries[k];
        bool same_label = strcmp(entry->label, curve->label) == 0;
        bool same_look =
            entry->stroke == curve->stroke &&
            sb_same_style(sb_curve_style(figure, entry), sb_curve_style(figure, curve));
        l->ambiguous |= same_label != same_look;
        if (same_label && same_look) {
            return;
        }
    }
    if (l->count < MOST_LEGEND_ENTRIES) {
        l->entries[l->count++] = curve;
    }
}

static legend legend_of(const sb_figure *figure, size_t first_frame, size_t frames) {
    legend l = {0};
    for (size_t k = first_frame; k < first_frame + frames; k++) {
        for (size_t i = 0; i < figure->frames[k].count; i++) {
            if (figure->frames[k].curves[i].label) {
                offer(&l, figure, &figure->frames[k].curves[i]);
            }
        }
    }
    return l;
}

static double entry_width(const legend *l) {
    size_t longest = 0;
    for (size_t k = 0; k < l->count; k++) {
        size_t length = strlen(l->entries[k]->label);
        longest = length > longest ? length : longest;
    }
    return 50 + 6.8 * fmin((double)longest, LONGEST_TEXT);
}

static size_t entries_per_line(const legend *l, double width) {
    return (size_t)fmax(1, fmin((double)l->count, (width - 20) / entry_width(l)));
}

static double legend_height(const legend *l, double width) {
    double lines = ceil((double)l->count / (double)entries_per_line(l, width));
    return l->count ? 8 + LEGEND_LINE * lines : 0;
}

static int point_type(const sb_curve *curve, sb_style style) {
    static const int hollow_types[] = {
        [SB_CIRCLE] = 6, [SB_SQUARE] = 4, [SB_TRIANGLE] = 8, [SB_WEDGE] = 10, [SB_DIAMOND] = 12};
    return curve->stroke == SB_CROSSES ? 2 : hollow_types[style.shape] + !style.hollow;
}

static bool has_line(const sb_curve *c) {
    return c->stroke != SB_POINTS && c->stroke != SB_CROSSES;
}

static bool has_marker(const sb_curve *c) { return !has_line(c) || c->stroke == SB_LINE_POINTS; }

static void line_style(sb_text *script, const sb_curve *curve, sb_style style) {
    bool dashed = curve->stroke == SB_DASHED || (style.hollow && curve->stroke == SB_LINE_POINTS);
    sb_text_printf(script, " lc rgb '%s' lw 1.4 dt %d", style.colour, dashed ? 2 : 1);
}

/* Drawn by hand, with the next plot: gnuplot's own key takes its room out of the panel. */
static void draw_legend(const sheet *s, const legend *l, double left, double top, double width) {
    size_t per_line = entries_per_line(l, width);
    left += fmax(10, (width - (double)per_line * entry_width(l)) / 2 + 10);
    for (size_t k = 0; k < l->count; k++) {
        const sb_curve *curve = l->entries[k];
        sb_style style = sb_curve_style(s->figure, curve);
        size_t line = k / per_line;
        double x = (left + (double)(k % per_line) * entry_width(l)) / s->width;
        double y = 1 - (top + LEGEND_LINE * ((double)line + 0.5)) / s->height;
        double half = 14 / s->width;
        if (has_line(curve)) {
            sb_text_printf(s->script, "set arrow from screen %f,%f to screen %f,%f nohead", x, y,
                           x + 2 * half, y);
            line_style(s->script, curve, style);
            sb_text_append_char(s->script, '\n');
        }
        if (has_marker(curve)) {
            sb_text_printf(s->script, "set label '' at screen %f,%f point pt %d lc rgb '%s'\n",
                           x + half, y, point_type(curve, style), style.colour);
        }
        sb_text_append(s->script, "set label ");
        sb_gnuplot_string(s->script, curve->label);
        sb_text_printf(s->script, " at screen %f,%f left\n", x + 2.4 * half, y);
    }
}

/* With fixed_y, which may be NaN, all points lie at that height. */
static void write_points(sb_text *data, const sb_polyline *line, double fixed_y) {
    for (size_t k = 0; k < line->count; k++) {
        if (isnan(line->at[k].x)) {
            sb_text_append_char(data, '\n');
        } else {
            sb_text_printf(data, "%.17g %.17g\n", line->at[k].x,
                           isnan(fixed_y) ? line->at[k].y : fixed_y);
        }
    }
    sb_text_append(data, "e\n");
}

static void plot_curves(const sheet *s, const sb_frame *frame, sb_interval y) {
    sb_text data = {0};
    size_t cross_rows = 0;
    size_t cross_row = 0;
    for (size_t i = 0; i < frame->count; i++) {
        cross_rows += frame->curves[i].stroke == SB_CROSSES && frame->curves[i].line.count > 0;
    }
    sb_text_append(s->script, "plot NaN");
    for (size_t i = 0; i < frame->count; i++) {
        const sb_curve *curve = &frame->curves[i];
        sb_style style = sb_curve_style(s->figure, curve);
        if (curve->shade.count > 0) {
            sb_text_printf(s->script, ", '-' with filledcurves closed lc rgb '%s'", style.colour);
            write_points(&data, &curve->shade, NAN);
        }
        if (curve->line.count == 0) {
            continue;
        }
        sb_text_printf(s->script, ", '-' with %s%s", has_line(curve) ? "lines" : "",
                       has_marker(curve) ? "points" : "");
        if (has_marker(curve)) {
            sb_text_printf(s->script, " pt %d", point_type(curve, style));
        }
        line_style(s->script, curve, style);
        double fixed_y = NAN;
        if (curve->stroke == SB_CROSSES) {
            double spacing = fmin(0.035, 0.14 / (double)cross_rows);
            fixed_y = y.high - (y.high - y.low) * (0.03 + spacing * (double)cross_row++);
        }
        write_points(&data, &curve->line, fixed_y);
    }
    sb_text_printf(s->script, "\n%sunset label\nunset arrow\n", sb_text_string(&data));
    s->script->failed |= data.failed;
    sb_text_free(&data);
}

static void draw_frame(const sheet *s, const sb_frame *frame, double left, double top) {
    sb_text_printf(s->script, "set origin %f,%f\nset size %s %f,%f\n", left / s->width,
                   1 - (top + s->panel_height) / s->height,
                   frame->panel.equal_scales ? "ratio -1" : "noratio", s->panel_width / s->width,
                   s->panel_height / s->height);
    sb_text_append(s->script, frame->panel.equal_scales ? "set zeroaxis lt 1 lc rgb '#777777'\n"
                                                        : "unset zeroaxis\n");
    sb_text_append(s->script, "set title ");
    sb_gnuplot_string(s->script, frame->panel.title);
    sb_text_printf(s->script, " offset 0,-0.7\nset tmargin %g\n", frame->panel.title ? 1.7 : 0.8);
    sb_gnuplot_axis(s->script, frame, 'x');
    plot_curves(s, frame, sb_gnuplot_axis(s->script, frame, 'y'));
}

static double row_height(const sheet *s, size_t first_frame) {
    double below = 0;
    for (size_t k = first_frame; k < first_frame + s->columns && k < s->figure->count; k++) {
        legend l = legend_of(s->figure, k, 1);
        below = fmax(below, legend_height(&l, s->panel_width));
    }
    return s->panel_height + (s->shares_legend ? 0 : below);
}

static void set_terminal(const sheet *s, const char *ending) {
    sb_text_append(s->script, "set encoding utf8\n");
    if (strcmp(ending, "svg") == 0) {
        sb_text_printf(s->script, "set terminal svg size %.0f,%.0f font 'sans-serif,12'", s->width,
                       s->height);
    } else if (strcmp(ending, "png") == 0) {
        sb_text_printf(s->script, "set terminal pngcairo size %.0f,%.0f font 'sans,18' lw 2",
                       2 * s->width, 2 * s->height);
    } else {
        sb_text_printf(s->script, "set terminal pdfcairo size %fin,%fin font 'sans,13'",
                       s->width / 96, s->height / 96);
    }
    sb_text_printf(s->script, " noenhanced background '#ffffff'\nset pointsize %g\n",
                   strcmp(ending, "png") == 0   ? 2.0
                   : strcmp(ending, "svg") == 0 ? 0.75
                                                : 0.55);
    sb_text_append(
        s->script,
        "unset key\nset tics nomirror scale 0.5\nset lmargin 9\nset bmargin 2.7\nset xtics offset "
        "0,0.3\nset xlabel offset 0,0.8\nset ytics offset 0.4,0\nset ylabel offset 1,0\n"
        "set rmargin 3\nset border back lc rgb '#555555'\n"
        "set grid back lt 1 lw 0.6 lc rgb '#e2e2e2'\n"
        "set style fill transparent solid 0.18 noborder\nset clip two\n"
        "set multiplot\n");
}

void sb_gnuplot_script(sb_text *script, const sb_figure *figure, const char *ending) {
    legend common = legend_of(figure, 0, figure->count);
    sheet s = {.figure = figure, .script = script, .shares_legend = !common.ambiguous};
    s.columns = figure->columns < figure->count ? figure->columns : figure->count;
    s.panel_width = s.columns == 1 ? 720 : s.columns == 2 ? 460 : 380;
    s.panel_height = figure->count <= s.columns || figure->frames[0].panel.equal_scales ? 360 : 250;
    s.width = s.panel_width * (double)s.columns;
    double top = figure->title ? TITLE_HEIGHT : 0;
    double bottom = top;
    for (size_t k = 0; k < figure->count; k += s.columns) {
        bottom += row_height(&s, k);
    }
    s.height = bottom + (s.shares_legend ? legend_height(&common, s.width) : 0);

    set_terminal(&s, ending);
    if (figure->title) {
        sb_text_append(script, "set label ");
        sb_gnuplot_string(script, figure->title);
        sb_text_printf(script, " at screen 0.5,%f center\n", 1 - 0.6 * TITLE_HEIGHT / s.height);
    }
    if (s.shares_legend) {
        draw_legend(&s, &common, 0, bottom, s.width);
    }
    for (size_t k = 0; k < figure->count; k++) {
        size_t column = k % s.columns;
        top += k > 0 && column == 0 ? row_height(&s, k - s.columns) : 0;
        double left = s.panel_width * (double)column;
        if (!s.shares_legend) {
            legend own = legend_of(figure, k, 1);
            draw_legend(&s, &own, left, top + s.panel_height, s.panel_width);
        }
        draw_frame(&s, &figure->frames[k], left, top);
    }
    sb_text_append(script, "unset multiplot\n");
}
