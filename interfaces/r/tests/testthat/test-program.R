# These use stand-ins for the program.

release <- function() as.character(fw_plugins())

test_that("the variable wins over the installed program, and that over the PATH", {
  local_bare_machine()
  withr::with_envvar(c(PATH = getwd()), {
    expect_error(fw_plugins(), "fw_install(from = ", fixed = TRUE, class = "foodweb_program_error")
    expect_identical(fw_program(required = FALSE), "")
  })
  withr::local_path(dirname(write_script("path/foodweb", stand_in("path"))))
  expect_identical(release(), "path")
  fw_install(archive_of(stand_in("installed")), quiet = TRUE)
  expect_identical(release(), "installed")
  local_program(stand_in("variable"))
  expect_identical(release(), "variable")
  withr::local_envvar(FOODWEB_PROGRAM = getwd())
  expect_error(release(), "FOODWEB_PROGRAM is", class = "foodweb_program_error")
})

test_that("a program that is old, crashes or is another one is named as such", {
  local_program("echo 'there is no command --stdio' >&2", "exit 2")
  expect_error(fw_plugins(), "too old", class = "foodweb_program_error")
  local_program("echo 'last words' >&2", "kill -9 $$")
  expect_error(fw_plugins(), "signal 9.\nlast words", class = "foodweb_program_error")
  local_program("echo hello")
  expect_error(fw_plugins(), "not the foodweb program", class = "foodweb_program_error")
  local_program(stand_in("small"))
  expect_error(fw_invade(pair), "no command `invade`", class = "foodweb_program_error")
})

test_that("an archive installs from a path or a URL, and a failure leaves the old program", {
  local_bare_machine()
  expect_message(fw_install(archive_of(stand_in("first"), local_path(paste(awkward, 1)))), "Installed")
  expect_identical(release(), "first")
  fw_install(paste0("file://", normalizePath(archive_of(stand_in("second")))), quiet = TRUE)
  expect_identical(release(), "second")

  refused <- function(from, why) expect_error(fw_install(from, quiet = TRUE), why, class = "foodweb_install_error")
  refused(archive_of(c("echo 'no such glibc' >&2", "exit 127")), "does not run.*no such glibc")
  writeLines("no archive", "text.tar.gz")
  refused("text.tar.gz", "cannot be unpacked")
  processx::run("tar", c("-czf", "other.tar.gz", "text.tar.gz"))
  refused("other.tar.gz", "no folder with bin/foodweb")
  refused("absent.tar.gz", "no file")
  refused(paste0("file://", getwd(), "/absent.tar.gz"), "cannot be downloaded")
  expect_identical(release(), "second")
  expect_identical(list.files(dirname(installation_folder())), "program")
})

test_that("a git repository is cloned, built and installed", {
  skip_if(!nzchar(Sys.getenv("FOODWEB_PROGRAM")) && !all(nzchar(Sys.which(c("git", "cmake")))), "no git or cmake")
  local_bare_machine()
  withr::local_envvar(R_USER_DATA_DIR = file.path(getwd(), "my data"))
  fw_install(repository_of("[ \"$1\" = --version ] && cmake -S . -B build"), quiet = TRUE)
  expect_identical(release(), "built")
  expect_error(fw_install(repository_of("echo 'no compiler' >&2", "exit 1"), quiet = TRUE), "no compiler",
               class = "foodweb_install_error")
  expect_error(fw_install(file.path(getwd(), "absent"), quiet = TRUE), "cannot be cloned")
  expect_identical(release(), "built")
})
