/* The .Call entry points of the production model. */
#ifndef CATCHFIT_GLUE_PRODUCTION_H
#define CATCHFIT_GLUE_PRODUCTION_H

#include "glue/unpack.h"
#include "production/layout.h"

/* Checks a list made by production_layout() in R, and points into it. */
production_layout unpack_production_layout(SEXP layout);

/* Fits each of request$layouts from cold, across request$threads; returns a list of solutions. */
SEXP production_solve(SEXP request);

/* Fits request$layout from cold to each of request$n sets of data; see production/replicates.h. */
SEXP production_solve_replicates(SEXP request);

/* Fits request$replicates of a solution; returns `values` and `converged`. */
SEXP production_resample(SEXP request);

#define PRODUCTION_ROUTINES                                                                        \
  ROUTINE(production_solve, 1), ROUTINE(production_solve_replicates, 1),                           \
      ROUTINE(production_resample, 1),

#endif
