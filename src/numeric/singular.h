/* Singular values by one-sided Jacobi rotations (Hestenes 1958), which find the small ones to full
 * relative accuracy. */
#ifndef CATCHFIT_NUMERIC_SINGULAR_H
#define CATCHFIT_NUMERIC_SINGULAR_H

/* Rotates the n rows of `a`, each `a_width` long, until they are orthogonal, and turns the n rows
 * of `b` with them. With a = V D U', this leaves D U' and V' b. `singular` is D, [n], unsorted. */
void orthogonalise_rows(int n, int a_width, double *a, int b_width, double *b, double *singular);

#endif
