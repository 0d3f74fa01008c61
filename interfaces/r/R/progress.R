# A line on the console that shows how far the work is. Work of under a second shows none.
progress_line <- function() {
  is_watched <- (interactive() || isatty(stderr())) && !isTRUE(getOption("knitr.in.progress"))
  is_wanted <- isTRUE(getOption("foodweb.progress", is_watched))
  start <- proc.time()[["elapsed"]]
  width <- 0
  list(
    show = function(stage, done) {
      if (!is_wanted || proc.time()[["elapsed"]] - start < 1) return()
      filled <- round(24 * min(max(done, 0), 1))
      line <- sprintf("[%s%s] %3.0f%% %s", strrep("=", filled), strrep(" ", 24 - filled), floor(100 * done), stage)
      line <- strtrim(line, getOption("width") - 1)
      width <<- max(width, nchar(line, "width"))
      cat("\r", format(line, width = width), sep = "", file = stderr())
    },
    clear = function() {
      if (width > 0) cat("\r", strrep(" ", width), "\r", sep = "", file = stderr())
      width <<- 0
    }
  )
}
