# Text and numbers, as the program reads and writes them in any locale.

is_string <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

# In the C locale R knows nothing of the bytes past ASCII, and would turn them into escapes.
as_utf8 <- function(text) {
  text <- as.character(text)
  unmarked <- Encoding(text) == "unknown" & validUTF8(text) & !l10n_info()[["Latin-1"]]
  if (any(unmarked)) Encoding(text[unmarked]) <- "UTF-8"
  enc2utf8(text)
}

# A path for R's own file functions, with `~` expanded.
local_path <- function(path) {
  if (!l10n_info()[["Latin-1"]]) {
    path <- as_utf8(path)
    Encoding(path) <- "unknown"
  }
  path.expand(path)
}

read_utf8 <- function(path) {
  as_utf8(rawToChar(readBin(path, "raw", file.size(path))))
}

write_utf8 <- function(lines, path) {
  writeLines(as_utf8(lines), path, useBytes = TRUE)
  path
}

# sprintf() and jsonlite follow LC_NUMERIC, under which 0.5 could be read as 0.
with_decimal_point <- function(code) {
  old <- Sys.getlocale("LC_NUMERIC")
  if (old != "C") {
    on.exit(suppressWarnings(Sys.setlocale("LC_NUMERIC", old)))
    Sys.setlocale("LC_NUMERIC", "C")
  }
  code
}

parse_json <- function(text) with_decimal_point(jsonlite::parse_json(text))

# 15 digits where they read back exactly, so that messages say 0.6, and otherwise 17.
exact_digits <- function(numbers) {
  numbers <- as.double(numbers)
  text <- with_decimal_point(sprintf("%.15g", numbers))
  finite <- which(is.finite(numbers))
  # as.numeric() can be off in the last digit, so it cannot be the judge.
  read_back <- unlist(parse_json(paste0("[", paste(text[finite], collapse = ","), "]")))
  inexact <- finite[read_back != numbers[finite]]
  text[inexact] <- with_decimal_point(sprintf("%.17g", numbers[inexact]))
  text
}

# One string for each element. A factor gives its labels, never its codes.
as_words <- function(values) {
  are_numbers <- is.numeric(values) || is.logical(values) || inherits(values, "difftime")
  if (are_numbers) exact_digits(values) else as_utf8(values)
}
