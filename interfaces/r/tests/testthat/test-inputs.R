needs_program()

holder <- "param x = 1\nparam Y = [1, 2]\nparam A = [[1, 2], [3, 4]]\nspecies N { initial = 1 }"
received <- function(set) unlist(suppressWarnings(fw_graph(holder, set = set))$parameters)
rain_from <- function(data) {
  model <- c("time discrete", "data rain = series('rain.csv', 'rain')", "species N { initial = 1; next = rain }")
  as.data.frame(fw_simulate(model, data = data, steps = 3))$N[-1]
}

test_that("numbers go in and come back exactly, whatever OutDec and digits say", {
  withr::local_options(OutDec = ",", digits = 3, scipen = -5)
  numbers <- withr::with_seed(1, c(stats::rnorm(2000) * 10^stats::runif(2000, -200, 200), 0.1 + 0.2, 2^53 + 2, 5e-324))
  values <- received(list(Y = numbers))
  expect_identical(unname(values[startsWith(names(values), "Y")]), numbers)
})

test_that("a decimal comma in LC_NUMERIC changes nothing", {
  withr::defer(suppressWarnings(Sys.setlocale("LC_NUMERIC", "C")))
  skip_if(suppressWarnings(Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8")) == "", "no German locale")
  expect_identical(received(list(x = 1 / 3))[["x"]], 1 / 3)
})

test_that("vectors, matrices and frames keep their shape", {
  grid <- matrix(1:6 / 7, nrow = 2)
  for (value in list(grid, as.data.frame(grid))) {
    expect_identical(unname(received(list(A = value))[c("A[1,3]", "A[2,1]")]), c(grid[1, 3], grid[2, 1]))
  }
  expect_identical(received(list(Y = I(5)))[2:3], c("Y[1]" = 5, "A[1,1]" = 1))
  expect_identical(received(c("Y[2]" = 9, x = 3))[1:3], c(x = 3, "Y[1]" = 1, "Y[2]" = 9))
  expect_identical(received(list(x = "2 * Y[2]"))[["x"]], 4)
  expect_identical(received(tibble::tibble(Y = factor(c(30, 10))))[2:3], c("Y[1]" = 30, "Y[2]" = 10))
  expect_identical(received(list()), received(NULL))
})

test_that("designs and grids go in as they are", {
  points <- function(...) as.list(unique(as.data.frame(quietly(fw_sweep(pair, ...)))[c("a", "b")]))
  wanted <- list(a = c(1 / 3, 0.125), b = c(0.75, 0.25))
  design <- tibble::tibble(site = c("a \"b\", c", "d;\ne"), a = wanted$a, b = factor(wanted$b))
  expect_identical(points(design = design), wanted)
  expect_identical(points(design = do.call(cbind, wanted)), wanted)
  crossed <- list(a = rep(wanted$a, each = 2), b = rep(wanted$b, 2))
  expect_identical(points(vary = wanted), crossed)
  expect_identical(points(vary = expand.grid(wanted)), crossed)
  expect_identical(points(vary = list(a = "0:0.5:2", b = 0.1)), list(a = c(0, 0.5), b = c(0.1, 0.1)))
  crossing <- fw_boundary(pair, invader = factor("A"), solve = data.frame(a = c(0.2, 1.7)))
  expect_equal(as.data.frame(crossing)$mean, 1, tolerance = 1e-4)
})

test_that("data go in as frames, matrices, vectors and files", {
  rain <- c(1.234, 1 / 3, 1e-20)
  frame <- data.frame(day = as.Date("2020-01-01") + 0:2, gap = c(NA, 1, NA), rain = rain)
  expect_identical(rain_from(list(rain = frame)), rain)
  expect_identical(rain_from(list(rain.csv = cbind(rain))), rain)
  expect_identical(rain_from(list(rain = rain)), rain)
  expect_identical(rain_from(list(rain = c(1.234, 5.678, 9.125))), c(1.234, 5.678, 9.125))
  expect_identical(rain_from(list(rain = withr::local_tempfile(lines = c("rain", 4:6)))), c(4, 5, 6))
  for (bad in c(NA, NaN, Inf)) expect_error(rain_from(list(rain = c(1, 2, bad))), class = "foodweb_input_error")
  expect_error(rain_from(frame), "list(rain = frame)", fixed = TRUE)
})

test_that("several tables stay apart, and their columns keep their positions", {
  model <- c("time discrete", "data x = series('x.csv', 2)", "data X = series('y.csv', 1)",
             "species N { initial = 1; next = x + X }")
  tables <- list(x = stats::setNames(data.frame(1:2, 3:4, 5:6), c("", "a", "b")), X = c(10, 20))
  expect_identical(as.data.frame(fw_simulate(model, data = tables, steps = 2))$N, c(1, 13, 24))
})

test_that("a scheme's options reach it", {
  expect_identical(fw_invade(pair, option = list(weights = factor("none")))$options$weights, "none")
})

test_that("a value that has no meaning is refused by its place", {
  expect_error(received(list(Y = c(1, NA))), "`set$Y` cannot be NA, as its element 2 is", fixed = TRUE)
  expect_error(received(list(x = Inf)), "`set$x` cannot be Inf", fixed = TRUE)
  expect_error(received(list(x = NULL)), "`set$x`", fixed = TRUE)
  expect_error(received(list(x = list(1))), "must be numbers or text")
  expect_error(received(list(x = as.Date("2020-01-02"))), "class Date")
  expect_error(fw_sweep(pair, design = data.frame(a = c(1, NA))), "^design.csv:3:1: .*no value in column 'a'")
  expect_error(received(list(1)), "needs a name")
  expect_error(fw_invade(pair, invader = character()), "`invader` is empty")
  expect_error(fw_invade(pair, replicates = 1:2), "takes one value")
  expect_error(fw_invade(pair, each = "no"), "TRUE or FALSE")
  expect_error(fw_search(pair, vary = list(a = 1:3)), "two ends")
  expect_error(fw_invade(3), "must be a model")
})

test_that("paths and labels stay text in any locale, and ~ expands", {
  home <- withr::local_tempdir()
  withr::local_dir(home)
  # The other R gets the name both as bytes of no known encoding and as marked UTF-8.
  code <- c(
    sprintf("bytes <- rawToChar(as.raw(c(%s)))", paste(as.integer(charToRaw(awkward)), collapse = ", ")),
    "marked <- bytes; Encoding(marked) <- 'UTF-8'",
    "dir.create(bytes); file.symlink(fw_program(), file.path(bytes, 'foodweb'))",
    "Sys.setenv(FOODWEB_PROGRAM = file.path('~', bytes, 'foodweb')); options(warn = 2)",
    "for (name in list(bytes, marked)) {",
    "  label <- gsub('\"', '\\\\\\\\\"', name)",
    "  model <- paste0('species N { initial = 1; growth = 1 - N; label = \"', label, '\" }')",
    "  writeLines(model, file.path(bytes, 'a.fw'), useBytes = TRUE)",
    "  for (one in list(model, paste0('~/', name, '/a.fw'))) {",
    "    result <- fw_simulate(one, steps = 2, output = paste0('~/', name, '/', name, '.csv'))",
    "    stopifnot(identical(result$web$species[[1]]$label, marked))",
    "    stopifnot(file.remove(paste0(bytes, '/', bytes, '.csv')))",
    "  }",
    "}",
    "print(fw_graph(model))"
  )
  for (locale in c("C", "C.UTF-8")) {
    other <- start_r(c(code, "unlink(bytes, TRUE, expand = FALSE)"), LC_ALL = locale, HOME = home)
    expect_match(other$read_all_output(), awkward, fixed = TRUE)
    other$wait()
    expect_identical(other$get_exit_status(), 0L)
  }
  expect_false(file.exists("ran"))
})
