test_that("estimates by year leave a gap where a quantity has none", {
  fit <- swordfish_fit()
  table <- trajectory_by_year(fit)
  expect_identical(table$Year, 1950:2006)
  expect_equal(table[["B / BMSY"]], path_of(fit, "b_bmsy"))
  expect_equal(table[["F / FMSY"]], c(path_of(fit, "f_fmsy"), NA))
})

test_that("each worded heading stands over its own column of the options", {
  future <- project(swordfish_fit(), 2, catch = list(5000, 15000), n = 40, seed = 1, threads = 1)
  options <- catch_options(future)
  worded <- worded_options(future)
  expect_equal(worded[["F / FMSY"]], options$f_fmsy)
  expect_equal(worded[["B / BMSY in 2007"]], options$next_b_bmsy)
  expect_equal(worded[[8]], round(100 * options$p_f))
  expect_match(names(worded)[[8]], "F . FMSY")
})

test_that("the OFL's meaning names an F that the model gives", {
  fit <- tiny_fit(ofl_f = 0.25)
  markup <- unlist(status_section(fit, fit, diagnose(fit), character()))
  expect_match(markup, "catch at an F of 0.25", all = FALSE)
})
