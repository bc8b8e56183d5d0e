test_that("scripts see only exports, and use nothing else", {
  script <- study_script("bence1993")
  expect_true(exists("run_study", script) && exists("swordfish", script))
  expect_false(exists("new_table", script))
  expect_false(exists("test_that", script))
  for (file in Sys.glob(file.path(system.file("studies", package = "catchfit"), "*.R"))) {
    expect_false(any(c(":::", "asNamespace", "getFromNamespace") %in% all.names(parse(file))))
  }
})

test_that("bad arguments are refused", {
  expect_error(reproduce(), "wilberg2006", class = "catchfit_error")
  expect_error(reproduce("bence"), "bence1993", class = "catchfit_error")
  expect_error(reproduce("bence1993", n = 0), "`n`", class = "catchfit_error")
  expect_error(reproduce("bence1993", seed = "a"), "`seed`", class = "catchfit_error")
  expect_error(reproduce("bence1993", threads = 0), "`threads`", class = "catchfit_error")
  expect_error(reproduce("bence1993", reps = 2), "reps", class = "catchfit_error")
})

test_that("a tiny run is whole, whatever the threads, and leaves the random state alone", {
  withr::local_seed(1)
  state <- .Random.seed
  expect_no_warning(x <- reproduce("bence1993", n = 2, seed = 1, threads = 1))
  expect_identical(.Random.seed, state)
  expect_identical(x, small_reproduction("bence1993", 2))
  expect_named(x, c("survey", "fishing", "cv", reproduction_columns))
  expect_identical(nrow(x), 18L)
})

test_that("it prints its stand-ins, gives its details, and survives subsetting", {
  x <- small_reproduction("bence1993", 2)
  expect_output(print(x), "partly by construction.*Weight at age is a stand-in.*error_by_year")
  expect_output(print(x[x$survey == "dome", ]), "Table 2")
  expect_output(print(x[c("survey", "published")]), "16.8")
  expect_identical(names(attributes(as.data.frame(x))), c("names", "class", "row.names"))
  expect_identical(nrow(as.data.frame(x, what = "error_by_year")), 18L * 15L)
  expect_error(as.data.frame(x, what = "figure"), "left_out", class = "catchfit_error")
})

test_that("Bence's truth has the paper's selectivity, recruitment and F", {
  script <- study_script("bence1993")
  stocks <- simulate(script$make_scenario(script$shapes$dome, 0.3, 0.1), nsim = 150, seed = 1)
  truth <- bind_tables(lapply(stocks, function(x) x$truth$trajectory))
  drawn <- function(name) truth$estimate[truth$quantity == name]
  expect_equal(mean(drawn("recruitment")), 17.8, tolerance = 0.04)
  expect_equal(var(drawn("recruitment")), 110.3, tolerance = 0.2)
  curve <- plogis(-9 + 1.46 * 5:13) * plogis(13.28 - 1.14 * 5:13)
  expect_equal(mean(drawn("f")), 0.3 * max(curve) / curve[[6]], tolerance = 0.02)
})

test_that("Bence's rule leaves out flat selectivities and failed fits", {
  script <- study_script("bence1993")
  dome <- c(9 / 1.46, log(19) / 1.46, 13.28 / 1.14, log(19) / 1.14)
  fit <- function(limbs, error, converged = TRUE) {
    data.frame(
      survey = "dome", fishing = "low", cv = 0.1, converged, year = c(1:15, 1:15, rep(NA, 4)),
      quantity = c(rep(c("biomass", "recruitment"), each = 15), script$limbs),
      truth = 1, estimate = c(rep(1 + error, 30), limbs)
    )
  }
  cell <- script$kept_fits(rbind(
    fit(dome, 0.1), fit(dome, -0.3), fit(c(3, 2, 12, 2), 0), fit(dome, 0, FALSE)
  ))
  expect_identical(cell$flat, c(FALSE, FALSE, TRUE, FALSE))
  expect_equal(
    unlist(script$share_within_20(cell)[-1]),
    c(reproduced = 50, mc_se = 100 * sqrt(0.125), convergence = 0.75)
  )
})

test_that("a small bence1993 ranks the cells as Table 2 does", {
  x <- small_reproduction("bence1993", 15)
  expect_identical(x$published[x$survey == "dome" & x$fishing == "high"], c(76, 53, 45.5))
  expect_gt(cor(x$published, x$reproduced, method = "spearman"), 0.7)
  expect_gt(mean(x$convergence), 0.9)
})

test_that("a small wilberg2006 follows Table 4", {
  x <- small_reproduction("wilberg2006", 15)
  mare <- x[x$statistic == "mare" & !is.na(x$published), ]
  expect_identical(nrow(mare), 120L)
  expect_identical(sum(x$estimator == "density" & is.na(x$published)), 90L)
  worst <- mare[which.max(mare$published), c("catchability", "fishing", "survey", "estimator")]
  expect_identical(unname(unlist(worst)), c("abrupt", "low", "none", "white_noise"))
  expect_gt(cor(mare$published, mare$reproduced, method = "spearman"), 0.7)
  expect_gt(mean(mare$convergence), 0.98)
  trending <- x$statistic == "mre" & x$catchability == "linear" & x$estimator == "white_noise"
  expect_true(all(x$reproduced[trending] > 15))
  expect_output(print(x), "rank_correlation")
})

test_that("Prager's stock has each year's own FMSY, which gives the most yield", {
  script <- study_script("prager1996")
  truth <- script$fish_at(c(1, 30), c(1, 1))$truth$trajectory
  fmsy <- truth$estimate[truth$quantity == "fmsy"]
  expect_true(all(diff(fmsy) < 0))
  yield <- function(f) script$simulate_stock(f_free(f), 1)$catch$catch
  yields <- vapply(fmsy[[1]] * c(0.98, 1, 1.02), yield, 1)
  expect_identical(which.max(yields), 2L)
  expect_equal(truth$estimate[truth$quantity == "msy"][[1]], yields[[2]], tolerance = 1e-6)
})

test_that("a small prager1996 finds the base MSY, which selectivity lowers a little", {
  x <- small_reproduction("prager1996", 21)
  base <- function(statistic) x$reproduced[x$trajectory == 1 & x$statistic == statistic]
  expect_identical(sum(x$statistic == "coverage"), 20L)
  expect_identical(sum(!is.na(x$published)), nrow(read.csv(
    system.file("studies", "prager1996.csv", package = "catchfit")
  )))
  expect_lt(max(abs(base("msy_error"))), 15)
  expect_true(base("true_msy_fall") > 0 && base("true_msy_fall") < 10)
  expect_identical(base("nearness"), c(1, 1))
})

test_that("a small he2011 has all 16 runs, and the catchabilities of Table 3", {
  x <- small_reproduction("he2011", 8)
  expect_setequal(x$run, 1:16)
  q <- x[x$statistic %in% c("q_adult", "q_juvenile") & x$run <= 15, ]
  expect_identical(sum(!is.na(q$published)), 30L)
  expect_gte(mean(abs(q$reproduced / q$published - 1) < 0.25), 0.9)
  expect_gte(mean(x$convergence), 0.95)
})

test_that("He's OFL at the true FMSY is the catch that a projection takes there", {
  script <- study_script("he2011")
  run <- script$runs[2, ]
  stock <- simulate(script$make_scenario(script$mortalities$high, "logistic"), seed = 1)
  fit <- quiet_fit(stock, script$make_estimator(run$selectivity, run$prior, run$m))
  future <- as.data.frame(project(fit, 1, f = point_of(stock$truth, "fmsy"), n = 0))
  errors <- c(point_of(fit, "ofl"), estimate_of(future, "catch")) / point_of(stock$truth, "ofl") - 1
  expect_equal(script$ofl_basis(run, 1, 1, 1)$median, 100 * errors, tolerance = 1e-3)
})

test_that("a small methot_size gives Table 1 back, and finds growth and recruitment in samples", {
  x <- small_reproduction("methot_size", 10)
  expected <- x[x$data == "expected", ]
  expect_identical(nrow(expected), 4L * 34L)
  expect_within(expected$reproduced, expected$published, 1e-3)
  sampled <- x[x$data == "sampled" & startsWith(x$case, "hc"), ]
  growth <- sampled[sampled$statistic %in% c("length_young", "length_old", "k"), ]
  expect_within(growth$reproduced, growth$published, 0.03)
  expect_gt(min(sampled$reproduced[sampled$statistic == "recruitment_correlation"]), 0.9)
  expect_identical(as.data.frame(x, what = "adding_years")$years, 1:15)
})

test_that("Methot's stock starts at the equilibrium of its first catch, however long it runs", {
  script <- study_script("methot_size")
  whole <- simulate(script$make_scenario("hc_cm"), seed = 1)
  short <- simulate(script$make_scenario("hc_cm", 4), seed = 1)
  for (table in c("catch", "length_comp")) {
    expect_equal(short[[table]], table_rows(whole[[table]], whole[[table]]$year < 1984))
  }
  exact <- simulate(script$make_scenario("hc_cm"), seed = 1, noise = FALSE)
  fit <- quiet_fit(exact, script$estimator)
  expect_lt(max(abs(fit$observations$residual)), 1e-4)
})
