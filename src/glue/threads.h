/* What R needs to know about threads. */
#ifndef CATCHFIT_GLUE_THREADS_H
#define CATCHFIT_GLUE_THREADS_H

#include "glue/unpack.h"

/* How many threads this process can use: 1 without OpenMP or in a fork. */
SEXP available_threads(void);

#define THREAD_ROUTINES ROUTINE(available_threads, 0),

#endif
