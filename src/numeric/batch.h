/* Runs independent jobs across threads, each thread with a workspace of its own. */
#ifndef CATCHFIT_NUMERIC_BATCH_H
#define CATCHFIT_NUMERIC_BATCH_H

/* Does job number `job` with the workspace of `thread`. It must call no R API, and its result
 * must not depend on what the workspace held before. */
typedef void (*batch_job)(void *context, int thread, int job);

/* Call once, on loading. */
void batch_start(void);

/* How many workspaces to prepare: from 1 to `wanted`, and 1 without OpenMP or in a fork. */
int batch_threads(int wanted, int n_job);

void batch_run(int n_job, int n_thread, batch_job run, void *context);

#endif
