/* Weights w such that the sum of w[m] p(nodes[m]) is a value, derivative or integral of p, for
 * every polynomial p of degree below count. The nodes must differ. */
#ifndef SB_COMMON_LAGRANGE_H
#define SB_COMMON_LAGRANGE_H

enum { SB_LAGRANGE_MAX_NODES = 16 };

void sb_lagrange_value(int count, const double *nodes, double at, double *weights);
void sb_lagrange_derivative(int count, const double *nodes, int order, double at, double *weights);
/* Over [0, to]. */
void sb_lagrange_integral(int count, const double *nodes, double to, double *weights);

/* sum += factor (weights[0] vectors[0] + ...), for count vectors of n doubles, end to end. A vector
 * of weight zero is not read. */
void sb_add_weighted(int n, int count, double factor, const double *weights, const double *vectors,
                     double *sum);

#endif
