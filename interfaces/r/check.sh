#!/usr/bin/env bash
# Tests, lints, checks or builds the R package, on a copy of it. FOODWEB_PROGRAM names the program.
set -euo pipefail

usage() {
  echo "usage: check.sh test | lint | check | build FOLDER | document" >&2
  echo "  document writes man/ and NAMESPACE, and is the only one that changes the source" >&2
  exit 2
}

case "${1:-}:$#" in
  test:1 | lint:1 | check:1 | build:2 | document:1) ;;
  *) usage ;;
esac
if [[ $1 != lint && (! -f ${FOODWEB_PROGRAM:-} || ! -x $FOODWEB_PROGRAM) ]]; then
  echo "check.sh: set FOODWEB_PROGRAM to the path of the foodweb program" >&2
  exit 1
fi

absolute() { (cd -- "$1" && pwd); }
[[ $1 == lint ]] || FOODWEB_PROGRAM=$(absolute "$(dirname -- "$FOODWEB_PROGRAM")")/$(basename -- "$FOODWEB_PROGRAM")
source_folder=$(absolute "$(dirname -- "${BASH_SOURCE[0]}")")
if [[ $1 == build ]]; then
  mkdir -p -- "$2"
  destination=$(absolute "$2")
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R "$source_folder" "$work/foodweb"
mkdir "$work/library" "$work/tmp"
cd "$work"
export FOODWEB_PROGRAM LC_ALL=C.UTF-8 TMPDIR=$work/tmp R_LIBS=$work/library${R_LIBS:+:$R_LIBS}

install_package() {
  R CMD INSTALL --no-byte-compile --library=library foodweb >install.log 2>&1 || { cat install.log >&2 && exit 1; }
}

# R CMD check reads the repositories' lists of packages, so it gets an empty one on this machine.
stay_offline() {
  mkdir -p repository/src/contrib
  : >repository/src/contrib/PACKAGES
  local url=file://$work/repository
  echo "options(repos = c(CRAN = '$url', BioCsoft = '$url', BioCann = '$url', BioCexp = '$url'))" >profile.R
  export R_PROFILE_USER=$work/profile.R R_CRAN_WEB=$url R_CRAN_SRC=$url
  export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
}

case $1 in
  test)
    install_package
    cd foodweb/tests
    Rscript -e 'testthat::test_check("foodweb", reporter = "summary", stop_on_warning = TRUE)'
    ;;
  lint)
    install_package
    Rscript -e 'lints <- lintr::lint_package("foodweb"); print(lints); quit(status = length(lints) > 0)'
    ;;
  check)
    stay_offline
    R CMD build foodweb
    # The manual as a PDF would need LaTeX.
    R CMD check --as-cran --no-manual foodweb_*.tar.gz
    grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' foodweb.Rcheck/00check.log
    ;;
  build)
    R CMD build foodweb
    built=$(echo foodweb_*.tar.gz)
    cp "$built" "$destination/.$built.part"
    mv "$destination/.$built.part" "$destination/$built"
    ;;
  document)
    rm -rf foodweb/man
    Rscript -e 'roxygen2::roxygenise("foodweb")'
    rm -rf "$source_folder/man"
    cp -R foodweb/man foodweb/NAMESPACE "$source_folder"
    ;;
esac
