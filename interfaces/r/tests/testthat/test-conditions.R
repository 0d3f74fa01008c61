needs_program()

test_that("a mistake is an error with the caret and the hint", {
  error <- expect_error(fw_check("species Alga { initial = 1; growth = 1 - Algae }"), class = "foodweb_input_error")
  lines <- strsplit(conditionMessage(error), "\n")[[1]]
  caret <- grep("^", lines, fixed = TRUE)
  expect_identical(c(regexpr("^", lines[caret], fixed = TRUE)), c(regexpr("Algae", lines[caret - 1])))
  expect_match(conditionMessage(error), "Did you mean 'Alga'")
})

test_that("notes are messages, which quiet drops", {
  expect_message(fw_invade(trees, steps = "auto"), "chose", class = "foodweb_note")
  expect_silent(fw_invade(trees, steps = "auto", quiet = TRUE))
})

test_that("some failed runs give a result and a warning, and all give an error", {
  expect_warning(result <- fw_sweep(fragile, vary = list(a = c(0.5, 2))), class = "foodweb_partial_warning")
  frame <- as.data.frame(result)
  expect_identical(is.na(frame$mean), frame$a == 2)
  expect_output(print(result), "This result is incomplete")
  expect_error(fw_invade(fragile, set = list(a = 2)), "negative", class = "foodweb_run_error")
})

test_that("a call leaves the random numbers and the temporary folder as they were", {
  withr::local_seed(1)
  before <- list(.Random.seed, list.files(tempdir()))
  fw_sweep(pair, design = data.frame(a = 0.1))
  expect_identical(list(.Random.seed, list.files(tempdir())), before)
})

test_that("long work shows progress, and an interrupt ends the program", {
  withr::local_dir(withr::local_tempdir())
  local_program("echo $$ > pid", paste("exec", shQuote(fw_program()), "\"$@\""))
  other <- start_r(c(
    "options(foodweb.progress = TRUE)",
    "tryCatch(fw_invade('lottery.fw', replicates = 1e6, threads = 1), interrupt = function(signal) {",
    "  cat('program is alive:', tools::pskill(as.integer(readLines('pid')), 0))",
    "})"
  ))
  withr::defer(other$kill_tree())
  shown <- ""
  deadline <- Sys.time() + 60
  while (!grepl("%", shown) && other$is_alive() && Sys.time() < deadline) {
    other$poll_io(200)
    shown <- paste0(shown, other$read_output())
  }
  expect_match(shown, "\\] +[0-9]+%")
  expect_true(tools::pskill(as.integer(readLines("pid")), 0))
  other$interrupt()
  other$wait(20000)
  expect_match(other$read_output(), "program is alive: FALSE")
})

test_that("a chunk of the engine fw is checked, shown and kept", {
  knit <- function(header, model) {
    knitr::knit(text = c(header, model, "```", "`r fw_verdicts(fw_invade(pond))$verdict[1]`"), quiet = TRUE,
                envir = list2env(list(pond = trees)))
  }
  page <- knit("```{fw, output.var = 'pond'}", pair)
  expect_match(page, "``` ?fw\n+param a = 0.5.*can invade$")
  mistaken <- "species A { initial = 1; growth = Z }"
  expect_error(quietly(knit("```{fw, error = FALSE}", mistaken)), "'Z' is not defined")
  expect_match(quietly(knit("```{fw, error = TRUE}", mistaken)), "## Error: .*'Z'")
})
