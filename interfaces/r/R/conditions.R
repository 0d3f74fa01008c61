# Classed errors, warnings and notes.

new_condition <- function(text, classes) {
  structure(list(message = text, call = NULL), class = c(classes, "condition"))
}

# `cause` is "input", "run", "program" or "install".
fail <- function(..., cause = "input") {
  # R cuts a message at 1000 bytes, which could cost it the caret and the hint.
  old <- options(warning.length = 8170)
  on.exit(options(old))
  stop(new_condition(paste0(...), c(paste0("foodweb_", cause, "_error"), "foodweb_error", "error")))
}

warn <- function(text, class = NULL) {
  warning(new_condition(text, c(class, "foodweb_warning", "warning")))
}

note <- function(...) {
  message(new_condition(paste0(..., "\n"), c("foodweb_note", "message")))
}

listed <- function(words, most = 12) {
  if (length(words) > most) words <- c(words[seq_len(most)], paste("and", length(words) - most, "more"))
  paste(words, collapse = ", ")
}

`%||%` <- function(value, fallback) if (is.null(value)) fallback else value
