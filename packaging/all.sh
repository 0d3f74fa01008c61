#!/usr/bin/env bash
# Makes the archive, the wheel, the R package and the .deb in a build folder. Usage: all.sh BUILD
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "$1" && pwd)
log=$build/package.log
trap 'cat "$log" >&2' ERR
{
  archive=$("$root/packaging/archive.sh" "$build" "$build")
  # Debian's own Python, which is the one that sees Debian's setuptools.
  /usr/bin/python3 -B "$root/interfaces/python/make_wheel.py" "${archive%.tar.gz}" "$build"
  FOODWEB_PROGRAM=$build/foodweb "$root/interfaces/r/check.sh" build "$build"
  cpack --config "$build/CPackConfig.cmake" -B "$build"
} >"$log" 2>&1
version=$("$build/foodweb" --version)
ls "$archive" "$build/foodweb-${version#* }"-*.whl "$build/foodweb_${version#* }"{.tar.gz,_*.deb}
needs=${archive%.tar.gz}/share/foodweb
echo "The archive and the wheel need glibc $(<"$needs/glibc-needed") and GLIBCXX_$(<"$needs/libstdc++-needed")."
