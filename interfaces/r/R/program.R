#' Find the foodweb program
#'
#' The package holds no solver of its own. It runs the first of these:
#'
#' 1. the file that the environment variable `FOODWEB_PROGRAM` names;
#' 2. the program that [fw_install()] installed;
#' 3. `foodweb` on the `PATH`.
#'
#' @param required Whether a missing program is an error.
#' @return The program's path, or `""` if there is none and `required` is `FALSE`.
#' @examples
#' fw_program(required = FALSE)
#' @export
fw_program <- function(required = TRUE) {
  named <- local_path(Sys.getenv("FOODWEB_PROGRAM"))
  on_path <- file.path(strsplit(Sys.getenv("PATH"), ":", fixed = TRUE)[[1]], "foodweb")
  candidates <- if (nzchar(named)) named else c(program_in(installation_folder()), on_path)
  found <- candidates[file.access(candidates, 1) == 0 & !dir.exists(candidates)]
  if (length(found) > 0) return(normalizePath(found[1]))
  if (!required) return("")
  if (nzchar(named)) {
    fail("FOODWEB_PROGRAM is '", named, "', which is not a program. Set it to the path of bin/foodweb, or unset it.",
         cause = "program")
  }
  fail("The foodweb program was not found. Install it with\n",
       "    fw_install(from = \"foodweb-VERSION-linux-ARCH.tar.gz\")\n",
       "or put it on the PATH, or give its path with Sys.setenv(FOODWEB_PROGRAM = \".../bin/foodweb\").",
       cause = "program")
}

installation_folder <- function() file.path(local_path(tools::R_user_dir("foodweb", "data")), "program")

program_in <- function(folder) file.path(folder, "bin", "foodweb")

registries <- new.env()

# The program's commands by name, each with its options by their names in R.
registry <- function(program = fw_program()) {
  key <- paste(c(charToRaw(program), exact_digits(file.mtime(program))), collapse = "")
  if (is.null(registries[[key]])) {
    reply <- ask_program(program, list(command = "commands", options = list(list("format", "json"))))
    signal_outcome(reply)
    commands <- tryCatch(parse_json(reply$printed)[["commands"]], error = function(error) NULL)
    if (is.null(commands)) fail("'", program, "' is not the foodweb program.", cause = "program")
    registries[[key]] <- by_name(lapply(commands, function(command) {
      command$options <- by_name(command$options)
      command
    }))
  }
  registries[[key]]
}

by_name <- function(records) stats::setNames(records, chartr("-", "_", field_of(records, "name")))
