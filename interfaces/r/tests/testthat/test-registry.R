needs_program()

listed_commands <- jsonlite::parse_json(processx::run(fw_program(), c("commands", "--format", "json"))$stdout)$commands

test_that("every command and option reaches the program", {
  withr::local_dir(withr::local_tempdir())
  local_program(paste("tee request.json |", shQuote(fw_program()), "\"$@\""))
  expect_gt(length(listed_commands), 13)
  for (command in listed_commands) {
    names <- vapply(command$options, `[[`, "", "name")
    is_flag <- vapply(command$options, `[[`, "", "value") == ""
    values <- lapply(seq_along(names), function(k) if (is_flag[k]) TRUE else paste0("value=", k))
    operand <- if (command$operand != "") list("no/such/file")
    refusal <- tryCatch(
      do.call(getExportedValue("foodweb", paste0("fw_", command$name)),
              c(operand, stats::setNames(values, chartr("-", "_", names)))),
      foodweb_error = conditionMessage
    )
    request <- jsonlite::read_json("request.json")
    expect_identical(request$command, command$name)
    expect_identical(request$input, operand[[1]])
    expect_identical(request$options, lapply(seq_along(names), function(k) c(list(names[k]), values[k][!is_flag[k]])))
    expect_false(grepl("has no option", refusal))
  }
})

test_that("each help page lists its command's options, or `check.sh document` is due", {
  pages <- tools::Rd_db("foodweb")
  for (command in listed_commands) {
    page <- paste(as.character(pages[[paste0("fw_", command$name, ".Rd")]]), collapse = "")
    expect_match(page, paste("foodweb", command$name), fixed = TRUE)
    for (option in command$options) {
      expect_match(page, paste0("\\code{", chartr("-", "_", option$name), "}: "), fixed = TRUE)
    }
  }
})

test_that("no option is matched by part of its name", {
  expect_error(fw_invade(pair, rep = 2), "Did you mean `replicates`", class = "foodweb_input_error")
  expect_error(fw_invade(pair, se = 2), "`set` or `seed`", class = "foodweb_input_error")
  expect_error(fw_invade(pair, m = 2), "set = list(m = ", fixed = TRUE)
  expect_error(fw_invade(pair, seed = 1, seed = 2), "given twice")
  expect_identical(fw_invade(model = pair, seed = 7)$parameters, list(a = 0.5, b = 0.6))
})
