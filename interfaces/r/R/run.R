# What every fw_COMMAND() does. `arguments` is a list, so that R matches no option's name in part.
run_command <- function(name, operand, arguments) {
  program <- fw_program()
  command <- registry(program)[[name]]
  if (is.null(command)) {
    fail("'", program, "' has no command `", name, "`. Install a newer one with fw_install().", cause = "program")
  }
  folder <- new_folder()
  on.exit(remove_folder(folder))
  options <- encode_options(command, arguments, folder)
  if (command$has_result && is.null(arguments[["format"]]) && is.null(arguments[["output"]])) {
    options <- c(options, list(list("format", "table")))
  }
  request <- c(list(command = name, options = options), encode_operand(command, operand))
  reply <- ask_program(program, request, command$has_result)
  reply$said <- lapply(reply$said, gsub, pattern = paste0(as_utf8(folder), "/"), replacement = "", fixed = TRUE)
  signal_outcome(reply)
  if (!command$has_result) return(structure(reply$printed, class = "fw_text"))
  new_result(reply$json, if (nzchar(reply$printed)) reply$printed else table_of(reply$json, program))
}

encode_operand <- function(command, operand) {
  if (command$operand == "") return(NULL)
  if (inherits(operand, "fw_result") && command$operand == "RESULT.json") return(list(text = attr(operand, "json")))
  if (!is.character(operand) || anyNA(operand) || !any(nzchar(operand))) {
    fail("The first argument of fw_", command$name, "() must be ", switch(command$operand,
      MODEL = "a model: the path of a .fw file, the name of a shipped model, or the model's text.",
      RESULT.json = "a result, or the path of one that was stored as JSON.",
      "a name."
    ))
  }
  operand <- paste(as_utf8(operand), collapse = "\n")
  if (command$operand != "NAME" && is_content(operand)) return(list(text = operand))
  list(input = as_utf8(local_path(operand)))
}

# Every model has a brace, and few paths do.
is_content <- function(string) {
  if (grepl("\n", string, fixed = TRUE)) return(TRUE)
  if (!grepl("{", string, fixed = TRUE) || grepl("[.](fw|json)$", string)) return(FALSE)
  nchar(string, "bytes") > 1000 || !file.exists(local_path(string))
}

# The table for people, when the run itself wrote to a file.
table_of <- function(json, program) {
  options <- list(list("format", "table"), list("quiet"))
  reply <- ask_program(program, list(command = "plot", text = json, options = options))
  if (reply$status != 0) signal_outcome(reply)
  reply$printed
}
