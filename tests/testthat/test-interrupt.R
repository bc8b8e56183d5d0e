# Another R process runs batches that would take far longer than a second, and has a shell send it
# SIGINT.

interrupt_batches <- function(batches, folder) {
  open_files <- function() length(dir("/proc/self/fd"))
  megabytes <- function() sum(gc()[, 2])
  lapply(batches, function(run) {
    small <- run(4)
    interrupt <- function() {
      system(sprintf("(sleep 0.7; kill -INT %d)", Sys.getpid()), wait = FALSE)
      tryCatch(class(run(1e6, folder)), interrupt = function(i) "interrupted")
    }
    before <- list(files = open_files(), seed = globalenv()$.Random.seed, mb = megabytes())
    list(
      end = interrupt(), files = open_files() - before$files, mb = megabytes() - before$mb,
      same = identical(run(4), small) && identical(globalenv()$.Random.seed, before$seed)
    )
  })
}

test_that("an interrupt stops a batch, leaks nothing, and leaves R and the checkpoint usable", {
  skip_on_os("windows")
  files <- file.path(withr::local_tempdir(), c("job.rds", "result.rds", "checkpoint"))
  stocks <- list2env(parent = globalenv(), list(
    production = production_fit(shape = "fox", loss = "absolute"), age = free_fit(),
    truth = whitefish_scenario(), estimator = logistic_estimator()
  ))
  batches <- evalq(envir = stocks, list(
    production = function(n, ...) bootstrap(production, n, 1, 2),
    age = function(n, ...) bootstrap(age, n, 1, 2),
    study = function(n, folder = NULL) run_study(truth, estimator, n, 1, 2, folder)
  ))
  environment(interrupt_batches) <- globalenv()
  saveRDS(list(interrupt_batches, list(batches, files[[3]])), files[[1]])
  script <- catchfit_script(sprintf(
    "job <- readRDS(%s); saveRDS(do.call(job[[1]], job[[2]]), %s)",
    deparse(files[[1]]), deparse(files[[2]])
  ))
  system2(file.path(R.home("bin"), "Rscript"), script, stdout = FALSE, stderr = FALSE)

  results <- readRDS(files[[2]])
  expect_named(results, names(batches))
  for (result in results) {
    expect_identical(result[-3], list(end = "interrupted", files = 0L, same = TRUE))
    expect_lt(result$mb, 10)
  }
  expect_length(dir(files[[3]], "^partial-"), 0)
  expect_identical(batches$study(40, files[[3]]), batches$study(40))
})
