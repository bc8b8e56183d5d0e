/* Cold fits of one layout to many sets of data, as a simulation study needs. */
#ifndef CATCHFIT_PRODUCTION_REPLICATES_H
#define CATCHFIT_PRODUCTION_REPLICATES_H

#include "production/layout.h"

/* Every array has a row for each replicate. */
typedef struct {
  const production_layout *layout;
  int n_replicate, thoroughness;
  /* In place of the layout's. The bounds must leave the same parameters estimated. */
  const double *log_yield, *effort, *log_observed, *lower, *upper;
  int n_row;
  const int *rows; /* [n_row] which of the reported values to keep */
  /* Results. Where no stock was possible the objective is infinite, and the rest is not set. */
  double *objective;
  int *converged;
  double *values, *se; /* [n_row]; errors are at a scale of 1 */
  double *theta, *residual, *series_weight;
} production_replicates;

/* Call from the main thread. */
void fit_production_replicates(const production_replicates *job, int n_thread, allocator alloc);

#endif
