# Editing objects one element at a time, as a careless user or a damaged file might.

# The position of every element of a nested list, each as a vector for `[[`.
element_paths <- function(x, above = integer()) {
  if (!is.list(x)) {
    return(list())
  }
  x <- unclass(x)
  own <- lapply(seq_along(x), function(i) {
    c(list(c(above, i)), element_paths(x[[i]], c(above, i)))
  })
  do.call(c, own)
}

path_name <- function(x, path) {
  names <- vapply(seq_along(path), function(depth) {
    parent <- if (depth == 1) x else x[[path[seq_len(depth - 1)]]]
    names(parent)[path[[depth]]] %||% as.character(path[[depth]])
  }, "")
  paste(names, collapse = "$")
}

# An edit that changes one number, chosen at random, and keeps the vector's type.
edit_number <- function(integer, double = integer) {
  function(x) {
    if (!is.numeric(x) || length(x) == 0) {
      return(x)
    }
    i <- sample.int(length(x), 1)
    x[i] <- if (is.integer(x)) suppressWarnings(as.integer(integer(x[[i]]))) else double(x[[i]])
    x
  }
}

shape_edits <- list(
  dropped = function(x) NULL,
  text = function(x) rep("a", max(length(x), 1)),
  listed = function(x) list(x),
  empty = function(x) unclass(x)[0],
  shorter = function(x) unclass(x)[-1],
  longer = function(x) c(unclass(x), unclass(x)[1])
)

value_edits <- list(
  missing = function(x) {
    if (is.atomic(x) && length(x)) replace(x, sample.int(length(x), 1), NA) else x
  },
  huge = edit_number(function(x) .Machine$integer.max, function(x) 1e308),
  large = edit_number(function(x) 9999, function(x) Inf),
  negative = edit_number(function(x) -1, function(x) -1 - abs(x)),
  zero = edit_number(function(x) 0),
  more = edit_number(function(x) x + 1),
  less = edit_number(function(x) x - 1, function(x) 1e-310)
)

# Bypasses the methods of data frames, which would refuse some edits.
edit_element <- function(x, path, edit) {
  class <- oldClass(x)
  x <- unclass(x)
  i <- path[[1]]
  x[[i]] <- if (length(path) == 1) edit(x[[i]]) else edit_element(x[[i]], path[-1], edit)
  oldClass(x) <- class
  x
}

# Calls use() on `n` edited copies of x, or on all, and returns what came of each: "worked",
# "refused", or the message of an error that is not ours. The names say which edit it was.
try_edits <- function(x, use, n = Inf, edits = c(shape_edits, value_edits), before = identity) {
  paths <- element_paths(x)
  cases <- expand.grid(path = seq_along(paths), edit = names(edits), stringsAsFactors = FALSE)
  outcomes <- character()
  for (i in sample.int(nrow(cases))) {
    path <- paths[[cases$path[[i]]]]
    edited <- edit_element(x, path, edits[[cases$edit[[i]]]])
    if (identical(edited, x)) next
    name <- paste(path_name(x, path), cases$edit[[i]])
    before(name)
    outcomes[[name]] <- outcome_of(use(edited))
    if (length(outcomes) >= n) break
  }
  outcomes
}

outcome_of <- function(code) {
  tryCatch(
    {
      suppressMessages(suppressWarnings(code))
      "worked"
    },
    catchfit_error = function(e) "refused",
    error = conditionMessage
  )
}

expect_worked_or_refused <- function(outcomes) {
  expect_gt(length(outcomes), 0)
  others <- outcomes[!outcomes %in% c("worked", "refused")]
  expect_identical(sprintf("%s: %s", names(others), others), character())
}

# Runs `code` on a copy of the package whose .Call() keeps its arguments. Returns the last call
# of each routine, as list(routine, arguments).
calls_to_c <- function(code) {
  calls <- list()
  home <- asNamespace("catchfit")
  copy <- new.env(parent = home)
  for (name in ls(home)) {
    f <- home[[name]]
    if (is.function(f) && identical(environment(f), home)) {
      copy[[name]] <- as.function(c(formals(f), list(body(f))), copy)
    }
  }
  copy$.Call <- function(routine, ...) {
    calls[[routine$name]] <<- list(routine = routine, arguments = list(...))
    .Call(routine, ...)
  }
  variables <- list2env(as.list(parent.frame()), parent = copy)
  suppressMessages(suppressWarnings(eval(substitute(code), variables)))
  calls
}

# Every routine's call in the course of a small assessment.
assessment_calls <- function(data, model, threads = 1, n = 2) {
  calls_to_c({
    fit <- assess(data, model)
    bootstrap(fit, n, 1, threads)
    project(fit, 2, n = n, seed = 1, threads = threads)
    jitter_fit(fit, n, 1, threads = threads)
    self_test(fit, n, 1, threads)
  })
}

run_call <- function(call, arguments = call$arguments) {
  do.call(.Call, c(list(call$routine), arguments))
}

# Each kind of object that users hold, with what they then do with it.
editable_objects <- function() {
  ages <- whitefish_data(whitefish_truth(n_year = 8), seed = 1)
  age_model <- whitefish_model(
    f_free(),
    mortality = est(0.25, 0.1, 0.5, prior_lognormal(0.25, 0.1)),
    recruitment = rec_beverton_holt(steepness = 0.7)
  )
  stock <- as_stock_data(production_example())
  model <- production_model(b1k = est(0.9, 0.5, 1.2), weights = c(index = 1))
  production <- quiet_fit(stock, model)
  age <- quiet_fit(ages, age_model)
  truth <- whitefish_scenario(years = 2001:2008)
  show <- function(x) utils::capture.output(x, as.data.frame(x))
  use_fit <- function(fit) {
    switch(sample.int(6, 1),
      utils::capture.output(fit, summary(fit), glance(fit), vcov(fit), residuals(fit)),
      bootstrap(fit, 1, 1, 1),
      project(fit, 1, f = 0.1, n = 2, seed = 1, threads = 1),
      diagnose(fit),
      simulate(fit, seed = 1),
      retrospective(fit, 1, 1)
    )
  }
  list(
    production_data = list(stock, function(x) list(show(x), assess(x, model))),
    age_data = list(ages, function(x) list(assess(x, age_model), summary(x))),
    production_model = list(model, function(x) assess(stock, x)),
    age_model = list(age_model, function(x) assess(ages, x)),
    production_fit = list(production, use_fit),
    age_fit = list(age, use_fit),
    bootstrap = list(bootstrap(production, 5, 1, 1), function(x) list(show(x), confint(x))),
    projection = list(project(production, 2, n = 5, seed = 1, threads = 1), show),
    retrospective = list(retrospective(production, 1, 1), show),
    scenario = list(truth, function(x) list(format(x), simulate(x, seed = 1))),
    study = list(run_study(truth, logistic_estimator(), 2, 1, 1), show)
  )
}
