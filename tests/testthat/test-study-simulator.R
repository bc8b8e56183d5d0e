test_that("a trend in catchability multiplies the index and divides the effort", {
  model <- true_whitefish(f_from_effort(q_constant(0.1)))
  plain <- simulate(whitefish_scenario(model, effort = rep(3, 12)), seed = 1)
  rising <- simulate(whitefish_scenario(model, effort = rep(3, 12), q_trend = 0.02), seed = 1)
  expect_equal(rising$index$index, plain$index$index * 1.02^(0:11))
  expect_equal(rising$catch$effort, 3 / 1.02^(0:11))
  expect_identical(rising$catch$catch, plain$catch$catch)
})

test_that("a production model can be the truth", {
  plan <- scenario(
    production_model(msy = 100, k = 1000),
    years = 1:25, catch = c(10 * 1:15, rep(50, 10)), sampling = sampling(index_cv = 0.05)
  )
  study <- run_study(plan, production_model(b1k = 1), n = 30, seed = 1, threads = 1)
  errors <- summary(study, "msy")
  expect_equal(unique(as.data.frame(study, quantities = "msy")$truth), 100)
  expect_lt(errors$mare, 0.05)
  expect_gt(errors$upper - errors$lower, 0.01)
})

test_that("an estimator is not shown the truth of data that were themselves simulated", {
  peek <- function(data) c(sees_truth = as.numeric(!is.null(data$truth)))
  ages <- simulate(whitefish_scenario(), seed = 1)
  yields <- simulate(production_fit(), seed = 1)
  scenarios <- list(
    quiet_fit(ages, logistic_estimator()), quiet_fit(yields),
    scenario(production_model(msy = 14000, k = 130000), data = yields)
  )
  expect_identical(as.data.frame(run_study(scenarios, peek, 1, 1))$estimate, c(0, 0, 0))
})
