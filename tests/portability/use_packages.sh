#!/usr/bin/env bash
# Does what docs/install.md tells a user to do with the files in this script's folder. Takes archive, python or r.
set -euxo pipefail
downloads=$(dirname "$0")
archive=$(echo "$downloads"/foodweb-*-linux-*.tar.gz)
((EUID != 0))
if command -v c++ cc; then exit 1; fi

case $1 in
  archive)
    mkdir 'my programs'
    tar --extract --file "$archive" --directory 'my programs'
    "my programs/$(basename "$archive" .tar.gz)/bin/foodweb" decompose diamond.fw --plot diamond.svg | grep 'C2 can invade'
    [[ -s diamond.svg ]]
    rm -r 'my programs'
    ;;
  python)
    python3 -m venv --system-site-packages environment
    environment/bin/pip install --no-index "$downloads"/foodweb-*.whl
    environment/bin/python -c 'import foodweb; print(foodweb.decompose("diamond.fw").frame)' | grep 'C2 *delta_P'
    environment/bin/foodweb check diamond.fw
    ;;
  r)
    for way in "install.packages('$(echo "$downloads"/foodweb_*.tar.gz)', repos = NULL)" \
      "remotes::install_git('file://$downloads/foodweb.git', subdir = 'interfaces/r', dependencies = FALSE)"; do
      R_LIBS_USER=$(mktemp -d) R_USER_DATA_DIR=$(mktemp -d) Rscript -e "$way" -e "library(foodweb)" \
        -e "fw_install(from = '$archive'); result <- fw_decompose('diamond.fw'); print(result)" \
        -e "ggplot2::ggsave('diamond.pdf', ggplot2::autoplot(result))" | grep 'C2 can invade'
      rm diamond.pdf
    done
    ;;
esac
