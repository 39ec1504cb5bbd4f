/* Minimum and maximum as single instructions; fmin and fmax are library calls. A NaN in either
 * argument gives the second. */
#ifndef SB_SUPPORT_SCALAR_H
#define SB_SUPPORT_SCALAR_H

static inline double sb_min(double a, double b) { return a < b ? a : b; }
static inline double sb_max(double a, double b) { return a > b ? a : b; }
/* A NaN gives low. */
static inline double sb_clip(double value, double low, double high) {
    return sb_min(sb_max(value, low), high);
}

#endif
