results_of <- function(study) study[c("truth", "results")]

test_that("a study that is killed resumes to identical results", {
  skip_on_os("windows")
  folder <- withr::local_tempfile()
  design <- withr::local_tempfile()
  fatal <- eval(quote(function(data) {
    options(calls = getOption("calls", 0) + 1)
    if (getOption("calls") == getOption("last_call", 0)) tools::pskill(Sys.getpid(), tools::SIGKILL)
    c(b0 = runif(1))
  }), globalenv())
  arguments <- list(whitefish_scenario(), list(logistic_estimator(), fatal), 40, 1, 1)
  saveRDS(c(arguments, checkpoint = folder), design)
  script <- catchfit_script(
    sprintf("options(last_call = 30); do.call(run_study, readRDS(%s))", deparse(design))
  )
  system2(file.path(R.home("bin"), "Rscript"), script, stdout = FALSE, stderr = FALSE)

  withr::local_options(calls = 0)
  resumed <- do.call(run_study, readRDS(design))
  expect_true(getOption("calls") >= 11 && getOption("calls") < 40)
  expect_identical(results_of(resumed), results_of(do.call(run_study, arguments)))
})

test_that("a checkpoint extends to more replicates, and a damaged chunk is run again", {
  folder <- withr::local_tempfile()
  run <- function(n, ...) run_study(whitefish_scenario(), logistic_estimator(), n, threads = 1, ...)
  run(5, seed = 7, checkpoint = folder)
  expect_identical(run(12, checkpoint = folder), run(12, seed = 7))
  expect_identical(run(3, checkpoint = folder), run(3, seed = 7))
  chunk <- list.files(folder, "^chunk", full.names = TRUE)[[1]]
  writeBin(readBin(chunk, "raw", 200), chunk)
  expect_warning(mended <- run(12, checkpoint = folder), "damaged", class = "catchfit_warning")
  expect_identical(mended, run(12, seed = 7))
})

test_that("a checkpoint from another design is refused, and left alone", {
  folder <- withr::local_tempfile()
  scaled <- function(by) function(data) c(b0 = by)
  run_study(whitefish_scenario(), scaled(1), 2, 1, checkpoint = folder)
  files <- tools::md5sum(list.files(folder, full.names = TRUE))
  refused <- function(pattern, scenario = whitefish_scenario(), estimator = scaled(1), seed = 1) {
    expect_error(
      run_study(scenario, estimator, 2, seed, checkpoint = folder), pattern,
      class = "catchfit_error"
    )
  }
  refused("seed", seed = 2)
  refused("scenarios", whitefish_scenario(index_cv = 0.21))
  refused("estimators", estimator = scaled(2))
  expect_identical(tools::md5sum(list.files(folder, full.names = TRUE)), files)
  expect_s3_class(
    run_study(whitefish_scenario(), scaled(1), 2, 1, checkpoint = folder), "catchfit_study"
  )

  unlink(file.path(folder, "design.rds"))
  refused("not a checkpoint")
})

test_that("a fit made again resumes a checkpoint unless its model, data or estimates differ", {
  folder <- withr::local_tempfile()
  run <- function(fit, n, ...) {
    run_study(fit, list(fit$model, function(data) assess(data, fit$model)), n, 1, 1, ...)
  }
  fit <- production_fit()
  rounded <- fit
  rounded$state$point_spread <- -fit$state$point_spread[3:1, ]
  rounded$vcov <- fit$vcov * (1 + 1e-15)
  run(rounded, 2, checkpoint = folder)
  expect_identical(results_of(run(fit, 4, checkpoint = folder)), results_of(run(fit, 4)))
  other <- production_example()
  other$index[[3]] <- 1.001 * other$index[[3]]
  expect_error(
    run(assess(other, fit$model), 4, checkpoint = folder), "scenarios. and .estimators",
    class = "catchfit_error"
  )
})
