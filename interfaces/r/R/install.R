#' Install the foodweb program
#'
#' Puts the program in `tools::R_user_dir("foodweb")`, where [fw_program()] finds it. The new program is tried before
#' it replaces an earlier one, so a failure leaves that one in place. To uninstall, delete the folder.
#'
#' An archive needs neither root nor a compiler. A git repository is cloned and built with its `./run`, which takes
#' some minutes and needs `git` and the Debian packages of its `packages.txt`. `./run` installs those if it is root or
#' has `sudo` without a password.
#'
#' @param from The path or URL of `foodweb-VERSION-linux-ARCH.tar.gz`, or the URL or folder of a git repository.
#' @param quiet Whether to leave out the messages, and the output of a build.
#' @return The path of the installed program, invisibly.
#' @examples
#' \dontrun{
#' fw_install(from = "~/Downloads/foodweb-0.2.0-linux-x86_64.tar.gz")
#' }
#' @export
fw_install <- function(from, quiet = FALSE) {
  if (missing(from) || !is_string(from) || !nzchar(from)) {
    fail("`from` must be the path or URL of foodweb-VERSION-linux-ARCH.tar.gz, or the URL of a git repository.")
  }
  if (!isTRUE(quiet) && !isFALSE(quiet)) fail("`quiet` must be TRUE or FALSE.")
  say <- if (quiet) function(...) NULL else note
  from <- local_path(from)
  target <- installation_folder()
  # Beside the target, so that it can be renamed into place.
  staging <- normalizePath(new_folder(dirname(target), cause = "install"))
  on.exit(remove_folder(staging))

  is_archive <- grepl("[.](tar[.]gz|tgz)([?#].*)?$", from) || utils::file_test("-f", from)
  fresh <- if (is_archive) unpack_archive(from, staging, say) else build_repository(from, staging, say)
  try_program(fresh)
  replace_folder(target, fresh, file.path(staging, "earlier"))

  say("Installed ", program_in(target))
  if (nzchar(Sys.getenv("FOODWEB_PROGRAM"))) warn("FOODWEB_PROGRAM is set, and wins over the installed program.")
  invisible(program_in(target))
}

fail_install <- function(...) fail(..., "\nNothing was installed or replaced.", cause = "install")

unpack_archive <- function(from, staging, say) {
  archive <- if (grepl("^[a-z]+://", from)) download_archive(from, staging, say) else from
  if (!utils::file_test("-f", archive)) fail_install("There is no file '", from, "'.")
  unpacked <- new_folder(staging, cause = "install")
  run_step("tar", c("-xzf", "-", "--no-same-owner"), paste0("'", from, "' cannot be unpacked."), staging,
           stdin = normalizePath(archive), wd = unpacked)
  folders <- list.files(unpacked, full.names = TRUE)
  folder <- folders[file.exists(program_in(folders))]
  if (length(folder) != 1) {
    fail_install("'", from, "' holds no folder with bin/foodweb. Give foodweb-VERSION-linux-ARCH.tar.gz.")
  }
  folder
}

download_archive <- function(url, staging, say) {
  say("Downloading ", url)
  old <- options(timeout = max(1800, getOption("timeout")))
  on.exit(options(old))
  archive <- file.path(staging, "download.tar.gz")
  # The cause, such as the HTTP status, comes in the last of the warnings before the error.
  cause <- NULL
  tryCatch(
    withCallingHandlers(
      utils::download.file(url, archive, method = "libcurl", quiet = TRUE, mode = "wb"),
      warning = function(warning) {
        cause <<- conditionMessage(warning)
        invokeRestart("muffleWarning")
      }
    ),
    error = function(error) fail_install("'", url, "' cannot be downloaded: ", cause %||% conditionMessage(error))
  )
  archive
}

build_repository <- function(url, staging, say) {
  clone <- file.path(staging, "clone")
  built <- file.path(staging, "built")
  say("Cloning ", url)
  run_step("git", c("clone", "--quiet", "--", url, clone), paste0("'", url, "' cannot be cloned."), staging,
           env = c("current", GIT_TERMINAL_PROMPT = "0"))
  if (!file.exists(file.path(clone, "run"))) fail_install("'", url, "' is not foodweb's repository: it has no `run`.")
  say("Building, which takes some minutes")
  run_step(file.path(clone, "run"), "--version",
           "The build failed. If it needs a password for sudo, run ./run --version once in a clone, in a terminal.",
           staging, say, wd = clone)
  run_step("cmake", c("--install", "build", "--prefix", built), "The build cannot be installed.", staging, wd = clone)
  built
}

run_step <- function(tool, arguments, complaint, staging, say = function(line) NULL, ...) {
  log <- file.path(staging, "output.log")
  lines <- character()
  hear <- function(line) {
    lines <<- utils::tail(c(lines, line), 20)
    say(line)
  }
  status <- tryCatch(
    run_process(tool, arguments, hear, stdout = log, ...),
    c_error = function(error) fail_install("`", tool, "` is needed, but cannot be started. Is it installed?")
  )
  if (status == 0) return()
  fail_install(paste(c(complaint, utils::tail(readLines(log, warn = FALSE), 20), lines), collapse = "\n"))
}

try_program <- function(folder) {
  tryCatch(registry(program_in(folder)), foodweb_error = function(error) {
    glibc <- file.path(folder, "share", "foodweb", "glibc-needed")
    fail_install(
      "The new program does not run on this machine (", Sys.info()[["sysname"]], ", ", R.version$arch, "). ",
      if (file.exists(glibc)) paste0("It needs Linux with glibc ", readLines(glibc, 1, warn = FALSE), " or later."),
      "\n", conditionMessage(error)
    )
  })
}

replace_folder <- function(target, fresh, aside) {
  suspendInterrupts({
    had_one <- dir.exists(target) && file.rename(target, aside)
    if (!file.rename(fresh, target)) {
      if (had_one) file.rename(aside, target)
      fail_install("'", target, "' cannot be replaced.")
    }
  })
}
