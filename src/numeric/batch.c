#include "numeric/batch.h"

#ifdef _OPENMP
#include <omp.h>
#include <unistd.h>

/* A fork inherits OpenMP's record of its parent's threads but not the threads, and would wait for
 * them for ever. */
static pid_t first_process;

void batch_start(void) {
  first_process = getpid();
}

int batch_threads(int wanted, int n_job) {
  const int useful = wanted < n_job ? wanted : n_job;
  const int available = getpid() == first_process ? omp_get_num_procs() : 1;
  const int n_thread = useful < available ? useful : available;
  return n_thread > 1 ? n_thread : 1;
}

void batch_run(int n_job, int n_thread, batch_job run, void *context) {
#pragma omp parallel for num_threads(n_thread) schedule(dynamic) if (n_thread > 1)
  for (int job = 0; job < n_job; job++) {
    run(context, omp_get_thread_num(), job);
  }
}

#else

void batch_start(void) {
}

int batch_threads(int wanted, int n_job) {
  (void)wanted;
  (void)n_job;
  return 1;
}

void batch_run(int n_job, int n_thread, batch_job run, void *context) {
  (void)n_thread;
  for (int job = 0; job < n_job; job++) {
    run(context, 0, job);
  }
}

#endif
