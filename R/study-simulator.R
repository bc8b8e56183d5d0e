# A simulator is a scenario made ready to draw from. It is plain data, so it can travel to a worker.
#
# draw_replicates() returns
#   truth   a matrix, with a row for each of simulator$labels and a column for each replicate
#   values  such a matrix for each column of data that is drawn, with a row for each row of its
#           table in simulator$template

# `quantities` are the names to keep the truth of; NULL keeps all but the parameters.
new_simulator <- function(scenario, quantities = NULL, call = caller_env()) {
  check_format(scenario, call = call)
  if (!is.null(scenario$fit)) check_unedited(scenario$fit, call)
  scenario$data <- checked_data(scenario$data, call)
  simulator <- if (inherits(scenario$model, "catchfit_production_model")) {
    production_simulator(scenario, quantities, call)
  } else {
    scenario$model <- checked_model(scenario$model, call)
    age_simulator(scenario, quantities, call)
  }
  simulator$template$truth <- NULL # the data may have been simulated themselves
  simulator
}

draw_replicates <- function(simulator, replicates, seed, threads = 1L, noise = TRUE) {
  if (is.null(simulator$layout)) {
    draw_production(simulator, replicates, seed, noise)
  } else {
    draw_age(simulator, replicates, seed, threads, noise)
  }
}

# Replicate i of what was drawn, as assess() takes it.
drawn_stock <- function(simulator, drawn, i) {
  with_drawn_values(simulator$template, drawn$values, i)
}

with_drawn_values <- function(data, values, i) {
  for (name in names(values)) {
    place <- drawn_columns[[name]]
    data[[place[[1]]]][[place[[2]]]] <- values[[name]][, i]
  }
  as_checked_data(data)
}

drawn_column <- function(data, name) {
  data[[drawn_columns[[name]]]]
}

drawn_columns <- list(
  catch = c("catch", "catch"), effort = c("catch", "effort"), index = c("index", "index"),
  age_comp = c("age_comp", "value"), length_comp = c("length_comp", "value"),
  size_at_age = c("size_at_age", "length")
)

wanted_rows <- function(quantity, quantities, is_parameter = FALSE) {
  if (is.null(quantities)) !rep_len(is_parameter, length(quantity)) else quantity %in% quantities
}

# The data as they would be had catchability been multiplied by (1 + rate)^(years since the first).
with_q_trend <- function(data, rate) {
  if (rate == 0) {
    return(data)
  }
  rise <- function(table) (1 + rate)^(table$year - min(data$catch$year))
  if (!is.null(data$index)) data$index$index <- data$index$index * rise(data$index)
  if (!is.null(data$catch[["effort"]])) data$catch$effort <- data$catch$effort / rise(data$catch)
  ages <- data$age_comp
  if (!is.null(ages)) { # a survey's numbers at age are an index too
    is_index <- is.na(ages[["sample_size"]] %||% NA) & !ages$fleet %in% c(NA, data$catch$fleet)
    data$age_comp$value <- ages$value * rise(ages)^is_index
  }
  data
}

# What with_q_trend() multiplies a drawn column by.
trend_factors <- function(data, name, rate) {
  place <- drawn_columns[[name]]
  data[[place[[1]]]][[place[[2]]]] <- 1
  drawn_column(with_q_trend(data, rate), name)
}

# A seed for R's own generator, for one replicate.
replicate_seed <- function(seed, replicate) {
  stream_keys(paste(replicate, seed, "replicate"))
}

# ---- A production model as the truth ----

production_simulator <- function(scenario, quantities, call) {
  if (scenario$burn_in > 0) {
    stop_catchfit("A production model has no {.arg burn_in}: it starts at {.arg b1k}.", call = call)
  }
  stock <- if (is.null(scenario$fit)) {
    true_production_stock(scenario$model, scenario$data, call)
  } else {
    fitted_production_stock(scenario$fit)
  }
  truth <- estimates_by_row(stock$truth)
  kept <- wanted_rows(truth$quantity, quantities)
  list(
    stock = stock, cv = scenario$sampling$index_cv %||% if (is.null(scenario$fit)) 0.2,
    q_trend = scenario$q_trend, template = with_q_trend(stock$data, scenario$q_trend),
    labels = list(quantity = truth$quantity[kept], year = truth$year[kept]),
    truth = truth$estimate[kept]
  )
}

draw_production <- function(simulator, replicates, seed, noise) {
  stock <- simulator$stock
  n <- length(stock$residual)
  normals <- with_seed(seed, vapply(replicate_seed(seed, replicates), function(own) {
    set.seed(own)
    stats::rnorm(n)
  }, double(n)))
  values <- production_values(stock, if (noise) simulator$cv else 0, matrix(normals, n))
  for (name in names(values)) {
    values[[name]] <- values[[name]] * trend_factors(stock$data, name, simulator$q_trend)
  }
  list(truth = as_columns(simulator$truth, length(replicates)), values = values)
}

# The reference points, trajectories and any parameters of a fit or a truth, as one table.
estimates_by_row <- function(x) {
  points <- x$reference_points
  parameters <- x[["parameters"]]
  own <- !parameters$term %in% points$quantity
  list(
    quantity = c(points$quantity, x$trajectory$quantity, parameters$term[own]),
    year = c(rep(NA_integer_, nrow(points)), x$trajectory$year, rep(NA_integer_, sum(own))),
    estimate = c(points$estimate, x$trajectory$estimate, parameters$estimate[own]),
    se = c(points$se, x$trajectory$se, parameters$se[own]),
    is_parameter = rep(c(FALSE, TRUE), c(nrow(points) + nrow(x$trajectory), sum(own)))
  )
}
