#' Models in knitr documents
#'
#' Once the package is loaded, a chunk of the engine `fw` holds a model. knitr shows the model, and [fw_check()] checks
#' it, so that a mistake is reported at its own chunk. These chunk options apply:
#'
#' * `output.var`: the name of the R variable that gets the model's text, for later chunks to use.
#' * `engine.opts`: a list of options for [fw_check()], such as `data` or `plugin`.
#' * `eval`, `echo`, `include` and `error`, as for R chunks.
#'
#' @examplesIf nzchar(fw_program(required = FALSE)) && requireNamespace("knitr", quietly = TRUE)
#' document <- c(
#'   "```{fw, output.var = 'pond'}",
#'   "species Alga { initial = 0.1; growth = 1 - Alga }",
#'   "```",
#'   "```{r}",
#'   "as.data.frame(fw_simulate(pond, steps = 3))",
#'   "```"
#' )
#' cat(knitr::knit(text = document, quiet = TRUE))
#' @name fw_knitr
NULL

knit_model <- function(options) {
  shown <- NULL
  if (isTRUE(options$eval)) {
    model <- paste0(options$code, "\n", collapse = "")
    variables <- knitr::knit_global()
    if (!is.null(options[["output.var"]])) variables[[options$output.var]] <- model
    tryCatch(run_command("check", model, as.list(options[["engine.opts"]])), foodweb_error = function(error) {
      if (!isTRUE(options$error)) stop(error)
      shown <<- paste("Error:", conditionMessage(error))
    })
  }
  knitr::engine_output(options, options$code, shown)
}

.onLoad <- function(libname, pkgname) {
  register <- function(...) knitr::knit_engines$set(fw = knit_model)
  if (isNamespaceLoaded("knitr")) register() else setHook(packageEvent("knitr", "onLoad"), register)
}
