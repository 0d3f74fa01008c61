needs_program()

runner <- function(...) processx::run(fw_program(), c(...))$stdout

# jsonlite rounds correctly, which read.csv() does not always do.
expect_same_as_csv <- function(result, ...) {
  cells <- utils::read.csv(text = runner(..., "--format", "csv"), colClasses = "character", check.names = FALSE,
                           na.strings = character())
  frame <- as.data.frame(result)
  testthat::expect_identical(names(frame), names(cells))
  testthat::expect_gt(nrow(frame), 0)
  for (name in names(cells)) {
    if (is.character(frame[[name]])) {
      testthat::expect_identical(frame[[name]], cells[[name]])
    } else {
      words <- sub("Inf", "1e999", sub("NA", "null", cells[[name]]))
      numbers <- jsonlite::fromJSON(paste0("[", paste(words, collapse = ","), "]"))
      testthat::expect_identical(as.double(frame[[name]]), as.double(numbers))
    }
  }
}

test_that("results have the runner's columns and numbers, to the last digit", {
  run <- function(command, ...) quietly(command("lottery.fw", steps = 1500, replicates = 3, ...))
  same <- c("lottery.fw", "--steps", "1500", "--replicates", "3")
  result <- run(fw_decompose, set = list(sigma = 2 / 3))
  expect_same_as_csv(result, "decompose", same, "--set", "sigma=0.6666666666666666")
  expect_identical(as.character(result), runner("decompose", same, "--set", "sigma=0.6666666666666666"))
  expect_same_as_csv(run(fw_invade, each = TRUE, seed = 1e15), "invade", same, "--each", "--seed", "1000000000000000")
  expect_same_as_csv(run(fw_simulate, show = "C"), "simulate", same, "--show", "C")
  expect_same_as_csv(run(fw_assemble), "assemble", same)
  expect_same_as_csv(run(fw_sweep, vary = list("log_births[1]" = c(0.6, 0.9))), "sweep", same,
                     "--vary", "log_births[1]=0.6,0.9")
  expect_same_as_csv(run(fw_boundary, solve = list(sigma = c(0.1, 2))), "boundary", same, "--solve", "sigma=0.1:2")
  expect_same_as_csv(run(fw_search, vary = list(sigma = c(0.1, 2)), generations = 1), "search", same,
                     "--vary", "sigma=0.1:2", "--generations", "1")
})

test_that("infinite and missing values, and names that look like them, survive", {
  model <- "time discrete\nspecies NA { initial = 1; next = NA }\nspecies term { initial = 2; next = term }"
  result <- fw_simulate(model, steps = 2)
  expect_identical(as.list(as.data.frame(result)),
                   list(replicate = rep(1L, 3), t = c(0, 1, 2), "NA" = rep(1, 3), term = rep(2, 3)))
  expect_identical(result$series$columns, c("NA", "term"))
  expect_identical(as_numbers(list(1 / 3, "-Inf", NULL)), c(1 / 3, -Inf, NA))
})

test_that("verdicts follow the rates, also beside parameters with their columns' names", {
  model <- gsub("\\bb\\b", "reason", gsub("\\ba\\b", "rate", pair))
  verdicts <- fw_verdicts(fw_sweep(model, vary = list(rate = c(0.5, 1.5), reason = 0.25)))
  expect_named(verdicts, c("rate.1", "reason", "species", "verdict", "rate", "se", "reason.0", "steps", "burn_in"))
  expect_identical(verdicts$verdict, c("can invade", "can invade", "cannot invade", "can invade"))
  expect_equal(verdicts$rate, c(0.5, 0.75, -0.5, 0.75), tolerance = 1e-5)
  expect_null(fw_invade(pair)$verdict)
  expect_identical(fw_assemble(pair)$verdict, "permanent")
})

test_that("a withheld verdict is plain in the warning, the print and the verdicts", {
  expect_warning(result <- fw_invade(trees, invader = "Ash"), "no verdict for Ash", class = "foodweb_warning")
  expect_output(print(result), "No verdict for Ash: Oak is still rising")
  expect_identical(fw_verdicts(result)$verdict, "no verdict")
  expect_identical(fw_verdicts(result)$reason, "Oak is still rising")
})

test_that("a result can be written, opened again and converted", {
  withr::local_dir(withr::local_tempdir())
  result <- fw_invade(pair, output = "result.json")
  expect_output(print(result), "A can invade")
  expect_identical(as.data.frame(fw_plot("result.json")), as.data.frame(result))
  expect_match(as.character(fw_plot(result, format = "csv")), "^species,term,mean")
  expect_output(print(fw_plot(result, plot = "bars.svg", title = "--my title")), "A can invade")
  expect_match(read_utf8("bars.svg"), "--my title")
  expect_output(print(fw_new("pond")), "pond.fw")
  expect_output(print(fw_equations("pond.fw", format = "latex")), "begin{align", fixed = TRUE)
})
