#!/usr/bin/env bash
# Runs pytest on the Python package and the editors' grammar, with a wheel made from this build. Usage: python_tests.sh BUILD
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
archive=$(packaging/archive.sh "$1" "$folder")
FOODWEB_ARCHIVE_FOLDER=${archive%.tar.gz} /usr/bin/python3 -B -m pytest -p no:cacheprovider interfaces/python interfaces/editors
