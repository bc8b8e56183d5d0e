# Data frames without the cost of data.frame() and rbind(), which would outweigh a fit.

# Columns of length one are recycled; NULL columns are dropped.
new_table <- function(...) {
  as_table(list(...))
}

as_table <- function(columns) {
  if (any(lengths(columns) == 0L)) columns <- columns[!vapply(columns, is.null, NA)]
  sizes <- lengths(columns)
  n <- if (any(sizes == 0L)) 0L else max(sizes, 0L)
  for (i in seq_along(sizes)[sizes != n]) columns[[i]] <- rep_len(columns[[i]], n)
  attributes(columns) <- list(
    names = names(columns), class = "data.frame", row.names = .set_row_names(n)
  )
  columns
}

table_rows <- function(table, rows) {
  as_table(lapply(table, `[`, rows))
}

# Stacks tables (or lists of equal-length columns) with the same columns; NULLs are skipped.
bind_tables <- function(tables) {
  tables <- tables[lengths(tables) > 0L]
  if (length(tables) == 0L) {
    return(NULL)
  }
  columns <- names(tables[[1]])
  names(columns) <- columns
  as_table(lapply(columns, function(name) {
    unlist(lapply(tables, .subset2, name), use.names = FALSE)
  }))
}

# A matrix of n columns, each of them x.
as_columns <- function(x, n) {
  matrix(rep(x, n), length(x), n)
}

nan_to_na <- function(x) {
  replace(x, is.nan(x), NA)
}

# Sums of the columns within each group, in order of first appearance.
group_sums <- function(group, ...) {
  sums <- rowsum(cbind(...), group, reorder = FALSE)
  lapply(stats::setNames(nm = colnames(sums)), function(name) unname(sums[, name]))
}

in_order <- function(x) {
  factor(x, unique(x))
}
