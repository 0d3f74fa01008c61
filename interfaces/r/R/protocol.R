# One exchange with `foodweb --stdio`.

# Notes and progress are shown as they come. The rest is returned, for signal_outcome().
ask_program <- function(program, request, wants_result = FALSE) {
  folder <- new_folder()
  on.exit(remove_folder(folder))
  files <- lapply(c(request = "request.json", out = "printed.txt", json = "result.json"), function(name) {
    file.path(folder, name)
  })
  request <- c(list(protocol = 1L), request, if (wants_result) list(result = as_utf8(files$json)))
  write_utf8(jsonlite::toJSON(request, auto_unbox = TRUE), files$request)

  progress <- progress_line()
  on.exit(progress$clear(), add = TRUE)
  said <- list(warning = character(), error = character(), plain = character())
  hear <- function(line) {
    event <- read_event(line)
    if (!is.null(event[["stage"]])) return(progress$show(event$stage, event$done))
    if (event$level %in% names(said)) return(said[[event$level]] <<- c(said[[event$level]], event$text))
    progress$clear()
    note(event$text)
  }
  status <- tryCatch(
    run_process(program, "--stdio", hear, stdin = files$request, stdout = files$out, env = own_libraries(program)),
    c_error = function(error) fail("'", program, "' cannot be started: ", conditionMessage(error), cause = "program")
  )
  list(program = program, status = status, said = said, printed = read_utf8(files$out),
       json = if (file.exists(files$json)) read_utf8(files$json))
}

read_event <- function(line) {
  event <- if (startsWith(line, "{")) tryCatch(parse_json(line), error = function(error) NULL)
  is_message <- is_string(event[["level"]]) && is_string(event[["text"]])
  is_progress <- is_string(event[["stage"]]) && is.numeric(event[["done"]])
  if (is_message || is_progress) event else list(level = "plain", text = line)
}

# R puts system folders on LD_LIBRARY_PATH, where another release's libraries would win over the program's own.
own_libraries <- function(program) {
  libraries <- file.path(dirname(dirname(program)), "lib")
  inherited <- Sys.getenv("LD_LIBRARY_PATH")
  if (!nzchar(inherited) || !dir.exists(file.path(libraries, "foodweb"))) return(NULL)
  c("current", LD_LIBRARY_PATH = paste0(libraries, ":", inherited))
}

signal_outcome <- function(reply) {
  said <- reply$said
  if (reply$status != 0 && (length(said$error) == 0 || !reply$status %in% 1:2)) fail_without_answer(reply)
  for (text in said$plain) note(text)
  for (text in said$warning) warn(text)
  errors <- paste(sub("^error: ", "", said$error), collapse = "\n")
  if (reply$status == 2) fail(errors)
  if (reply$status == 1 && is.null(reply$json)) fail(errors, cause = "run")
  if (nzchar(errors)) warn(paste0("This result is incomplete.\n", errors), "foodweb_partial_warning")
}

fail_without_answer <- function(reply) {
  what <- if (reply$status == 2) {
    "is too old for this package, which needs foodweb 0.2.0 or later. Install a newer one with fw_install()."
  } else if (reply$status < 0) {
    paste0("was ended by signal ", -reply$status, ".")
  } else {
    paste0("ended with status ", reply$status, ".")
  }
  fail(paste(c(paste0("'", as_utf8(reply$program), "' ", what), reply$said$error, reply$said$plain), collapse = "\n"),
       cause = "program")
}
