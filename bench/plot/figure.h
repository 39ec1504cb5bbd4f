/* The inside of a figure, for the files of this folder. */
#ifndef SB_BENCH_PLOT_FIGURE_H
#define SB_BENCH_PLOT_FIGURE_H

#include "bench/plot/plot.h"
#include "bench/plot/style.h"

/* On a logarithmic axis a coordinate is the logarithm. NaN in x breaks a line. */
typedef struct sb_point {
    double x, y;
} sb_point;

typedef struct sb_polyline {
    sb_point *at;
    size_t count, capacity;
    bool failed;
} sb_polyline;

typedef struct sb_interval {
    double low, high; /* low > high: empty */
} sb_interval;

typedef struct sb_curve {
    const char *label, *solver; /* or NULL */
    size_t position;            /* in its panel, for the style of a curve without a solver */
    sb_stroke stroke;
    sb_polyline line;
    sb_polyline shade; /* of a region */
} sb_curve;

typedef struct sb_frame {
    sb_panel panel;
    sb_curve *curves;
    size_t count, capacity;
} sb_frame;

struct sb_figure {
    const char *title;
    size_t columns;
    sb_frame *frames;
    size_t count, capacity;
    sb_strings texts;   /* owns every string of the figure */
    sb_strings solvers; /* each once */
    bool failed;
};

void sb_polyline_add(sb_polyline *line, double x, double y);
void sb_interval_cover(sb_interval *interval, double value);
/* The coordinate of a value; NaN if it cannot be drawn. */
double sb_axis_coordinate(const sb_axis *axis, double value);
/* The range that the axis asks for, or an empty one. */
sb_interval sb_axis_range(const sb_axis *axis);
sb_style sb_curve_style(const sb_figure *figure, const sb_curve *curve);

/* Drops the points that make no visible difference in this panel. */
void sb_thin(sb_polyline *line, const sb_panel *panel, bool connected);
/* The outline of a region, and one polygon that fills it. */
void sb_trace_region(const sb_region *region, sb_polyline *outline, sb_polyline *shade);

/* Appends text as a gnuplot string, in which nothing is code. */
void sb_gnuplot_string(sb_text *script, const char *text);
/* The commands for one axis, 'x' or 'y'. Returns the range that it will span. */
sb_interval sb_gnuplot_axis(sb_text *script, const sb_frame *frame, char name);
/* ending is "svg", "png" or "pdf". The script writes the image to standard output. */
void sb_gnuplot_script(sb_text *script, const sb_figure *figure, const char *ending);

#endif
