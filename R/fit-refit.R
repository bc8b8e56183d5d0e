# What jitters, profiles and peels share: refits that are set against the fit.

# A fit's layout, for refits that will be set against the fit. That is meaningless if the fit's
# model or data have been edited since, so they must still give its objective.
checked_layout <- function(fit, call) {
  if (is_age_fit(fit)) {
    layout <- layout_of_fit(fit, call)
    objective <- evaluate_layout(layout, layout$x)$objective
    same <- abs(objective - fit$objective) <= 1e-6 * (1 + abs(fit$objective))
  } else {
    layout <- suppressMessages(production_layout(fit$model, fit$data, call))
    fields <- setdiff(names(layout), c("thoroughness", if (fit$model$reweight) "series_weight"))
    same <- identical(layout[fields], fit$state$layout[fields]) ||
      all(fields %in% names(fit$state$layout)) &&
        isTRUE(all.equal(layout[fields], fit$state$layout[fields]))
  }
  if (!isTRUE(same)) {
    stop_catchfit(c(
      "The fit's estimates do not belong to its model and data.",
      i = "If either was edited, refit with {.fn update} first."
    ), class = "catchfit_damaged_error", call = call)
  }
  layout
}

# An age layout in which the parameters named in `values` are fixed at them. Their priors stay.
hold_parameters <- function(layout, values) {
  rows <- match(names(values), layout$parameters$term)
  layout$slot_value[layout$parameters$slot[rows] + 1L] <- values
  kept <- !layout$parameters$term %in% names(values)
  layout$parameters <- lapply(layout$parameters, `[`, kept)
  layout$x <- layout[["x"]][kept]
  layout
}

# A production layout that keeps the weights which the fit ended with, so that objectives compare.
with_final_weights <- function(layout, fit) {
  layout$series_weight <- fit$state$layout$series_weight
  layout$reweight <- 0L
  layout
}

# Which estimates rest on a bound. A fixed parameter, whose bounds are equal, does not.
is_held <- function(x, lower, upper) {
  (x <= lower | x >= upper) & lower < upper
}

# What a batch keeps of a solution, at a small part of the cost of making it a fit: `objective`,
# `converged`, `max_gradient`, the `points` of reference by name, and the `components`.
age_outline <- function(layout, solution) {
  list(
    n_on_bound = sum(is_held(solution$x, layout$parameters$lower, layout$parameters$upper)),
    objective = solution$objective, max_gradient = solution$max_gradient,
    converged = solution$stationary == 1L && solution$definite == 1L,
    points = stats::setNames(solution$derived[seq_along(age_points)], age_points),
    components = c(layout$components, list(value = solution$components))
  )
}

production_outline <- function(layout, solution) {
  if (!is.finite(solution$objective)) {
    return(failed_outline)
  }
  names <- production_point_names(layout)
  list(
    objective = solution$objective, max_gradient = solution$max_gradient,
    converged = solution$converged == 1L,
    n_on_bound = sum(is_held(solution$theta, layout$lower, layout$upper)),
    points = stats::setNames(solution$values[seq_along(names)], names),
    components = production_components(layout, solution, production_errors(layout, solution))
  )
}

failed_outline <- list(objective = NA_real_, max_gradient = NA_real_, converged = FALSE)

outline_point <- function(outlines, quantity) {
  vapply(outlines, function(outline) c(outline$points[quantity], NA_real_)[[1]], 1)
}

# Objectives as rises in negative log-likelihood from the fit's. A production model's variance is
# concentrated out: n / 2 log(SS / SS0), or n log(SA / SA0) for absolute values.
likelihood_change <- function(fit, objective) {
  if (is_age_fit(fit)) {
    return(objective - fit$objective)
  }
  power <- nrow(fit$observations) / if (fit$model$loss == "squares") 2 else 1
  power * log(pmax(objective, 1e-12) / max(fit$objective, 1e-12))
}

# Optima whose negative log-likelihoods are this close count as one.
same_optimum <- 0.01
