# Runs another program, with no shell between, and hands each line of its standard error to `on_line`.
# `...` goes to processx. Returns the exit status, which is negative for a signal.
run_process <- function(program, arguments, on_line, ...) {
  process <- keeping_random_seed(
    processx::process$new(program, arguments, stderr = "|", encoding = "UTF-8", ...)
  )
  on.exit(end_process(process))
  while (process$is_incomplete_error()) {
    is_silent <- process$poll_io(200)[["error"]] == "timeout"
    for (line in process$read_error_lines()) on_line(as_utf8(line))
    # A process that it left behind may hold the pipe open.
    if (is_silent && !process$is_alive() && process$poll_io(0)[["error"]] != "ready") break
  }
  process$wait()
  process$get_exit_status()
}

# After an interrupt, the program first gets the chance to remove its unfinished files.
end_process <- function(process) {
  if (process$is_alive()) {
    process$signal(tools::SIGTERM)
    process$wait(2000)
  }
  process$kill()
}

# processx draws random numbers, which would shift those of the user's script.
keeping_random_seed <- function(code) {
  workspace <- globalenv()
  seed <- workspace$.Random.seed
  if (!is.null(seed)) on.exit(workspace[[".Random.seed"]] <- seed)
  code
}

new_folder <- function(parent = tempdir(check = TRUE), cause = "run") {
  folder <- tempfile("foodweb-", parent)
  if (!dir.create(folder, showWarnings = FALSE, recursive = TRUE)) {
    fail("No folder can be made in '", parent, "'.", cause = cause)
  }
  folder
}

remove_folder <- function(folder) unlink(folder, recursive = TRUE, expand = FALSE)
