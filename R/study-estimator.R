# An estimator made ready for one scenario, by one of four routes:
#
#   "age", "production"  a model that is laid out once; C takes each replicate's values
#   "layouts"            any other model, laid out for each replicate and fitted across threads
#   "function"           the user's own, called on each replicate in turn
#
# estimate_replicates() returns a block: `quantity` and `year` for the rows of the matrices
# `estimate` and `se` (and `lower` and `upper`, if a function gave them), and for their columns the
# vectors `converged`, `objective`, `on_bound` and `message`.

# `pilot` is one more replicate. It gives a layout its rows and its selectivities' starting values.
prepare_estimator <- function(estimator, simulator, pilot, quantities, call) {
  prepared <- list(route = "function", estimator = estimator, quantities = quantities)
  if (is.function(estimator)) {
    return(prepared)
  }
  layout <- suppressMessages(lay_out(estimator, pilot, call))
  prepared[c("route", "notes")] <- list("layouts", layout[["notes"]])
  if (inherits(estimator, "catchfit_production_model")) {
    if (has_fixed_series(pilot)) {
      prepared[c("route", "layout", "pilot")] <- list("production", layout, pilot)
    }
  } else if (has_fixed_layout(layout, simulator)) {
    prepared[c("route", "layout")] <- list("age", layout)
  }
  prepared
}

# `stocks(at)` gives the replicates at those positions as stock_data, and by default all.
estimate_replicates <- function(prepared, drawn, stocks, seeds, threads) {
  switch(prepared$route,
    age = age_batch(prepared, drawn$values, threads),
    production = estimate_production(prepared, drawn, stocks, threads),
    layouts = estimate_each(prepared, stocks(), threads),
    bind_outcomes(Map(call_estimator, list(prepared), stocks(), seeds))
  )
}

estimate_each <- function(prepared, stocks, threads) {
  fits <- fit_many(list(prepared$estimator), stocks, threads = threads)
  bind_outcomes(lapply(fits, outcome_of, prepared$quantities))
}

# What the batch could not take is laid out alone, which fits it or says why not.
estimate_production <- function(prepared, drawn, stocks, threads) {
  batch <- production_batch(prepared, drawn$values, threads)
  left <- setdiff(seq_len(ncol(drawn$truth)), batch$fitted)
  if (length(left) == 0L) {
    return(batch$block)
  }
  block <- bind_blocks(list(batch$block, estimate_each(prepared, stocks(left), threads)))
  block_columns(block, order(c(batch$fitted, left)))
}

# A block's vectors, from C's results. `held` says which of the `terms` rest on a bound in each.
batch_verdicts <- function(result, terms, held) {
  converged <- result$converged == 1L
  on_bound <- character(ncol(held))
  for (i in which(colSums(held) > 0)) on_bound[[i]] <- toString(terms[held[, i]])
  list(
    converged = converged, objective = result$objective, on_bound = on_bound,
    message = c("The fit did not converge.", "")[converged + 1L]
  )
}

# ---- One at a time ----

# An error fails the replicate; a warning is kept as its message.
call_estimator <- function(prepared, stock, seed) {
  warned <- character()
  result <- tryCatch(
    withCallingHandlers(
      with_seed(seed, prepared$estimator(stock)),
      warning = function(w) {
        warned <<- c(warned, conditionMessage(w))
        tryInvokeRestart("muffleWarning")
      },
      message = function(m) tryInvokeRestart("muffleMessage")
    ),
    error = identity
  )
  outcome <- outcome_of(result, prepared$quantities)
  if (outcome$message == "") outcome$message <- cli::ansi_strip(paste(warned, collapse = " "))
  outcome
}

# One replicate's part of a block, from a fit, an error, or what a function returned.
outcome_of <- function(result, quantities) {
  outcome <- list(converged = FALSE, objective = NA_real_, on_bound = "", message = "")
  if (inherits(result, "catchfit_fit")) {
    rows <- estimates_by_row(result)
    wanted <- wanted_rows(rows$quantity, quantities, rows$is_parameter)
    outcome$rows <- lapply(rows[1:4], `[`, wanted)
    outcome$on_bound <- toString(result$parameters$term[result$parameters$at_bound])
    outcome[c("converged", "objective")] <- result[c("converged", "objective")]
    if (!result$converged) outcome$message <- "The fit did not converge."
  } else if (is_failure(result)) {
    outcome$message <- cli::ansi_strip(conditionMessage(result))
  } else {
    outcome$rows <- returned_rows(result)
    outcome$converged <- any(is.finite(outcome$rows$estimate))
    if (is.null(outcome$rows)) {
      outcome$message <- paste(
        "An estimator must return a fit, named numbers, or a data frame of quantity and estimate.",
        sprintf("Found %s.", describe(result))
      )
    }
  }
  outcome
}

returned_rows <- function(result) {
  if (is.numeric(result) && rlang::is_named(result)) {
    result <- new_table(quantity = names(result), estimate = unname(result))
  }
  is_table <- is.data.frame(result) && !is.null(result[["quantity"]])
  if (!is_table || !is.numeric(result[["estimate"]])) {
    return(NULL)
  }
  numbers <- Filter(is.numeric, result[intersect(value_matrices, names(result))])
  year <- if (is.numeric(result[["year"]])) result$year else NA
  labels <- list(quantity = as.character(result$quantity), year = as.integer(year))
  as_table(c(labels, lapply(numbers, as.double)))
}

value_matrices <- c("estimate", "se", "lower", "upper")
replicate_vectors <- c("converged", "objective", "on_bound", "message")

bind_outcomes <- function(outcomes) {
  bind_blocks(lapply(outcomes, function(outcome) {
    rows <- outcome$rows
    c(
      list(quantity = as.character(rows$quantity), year = as.integer(rows$year)),
      lapply(rows[intersect(value_matrices, names(rows))], as.matrix), outcome[replicate_vectors]
    )
  }))
}

block_columns <- function(block, columns) {
  for (name in intersect(value_matrices, names(block))) {
    block[[name]] <- block[[name]][, columns, drop = FALSE]
  }
  for (name in replicate_vectors) block[[name]] <- block[[name]][columns]
  block
}

row_keys <- function(block) {
  paste(block$quantity, block$year)
}

# Blocks side by side, with every row that any of them has.
bind_blocks <- function(blocks) {
  gather <- function(name) unlist(lapply(blocks, `[[`, name), use.names = FALSE)
  labels <- unique(lapply(blocks, `[`, c("quantity", "year")))
  all <- list(quantity = unlist(lapply(labels, `[[`, 1L)), year = unlist(lapply(labels, `[[`, 2L)))
  bound <- lapply(all, `[`, !duplicated(row_keys(all)))
  keys <- row_keys(bound)
  rows <- lapply(blocks, function(block) {
    has_all <- identical(block[c("quantity", "year")], bound[1:2])
    if (has_all) seq_along(keys) else match(keys, row_keys(block))
  })
  given <- c("estimate", "se", unlist(lapply(blocks, names)))
  for (name in intersect(value_matrices, given)) {
    bound[[name]] <- do.call(cbind, Map(function(block, rows) {
      block[[name]][rows, , drop = FALSE] %||%
        matrix(NA_real_, length(rows), length(block$converged))
    }, unname(blocks), rows))
    dimnames(bound[[name]]) <- NULL
  }
  c(bound, sapply(replicate_vectors, gather, simplify = FALSE))
}
