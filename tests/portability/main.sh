#!/usr/bin/env bash
# Tries foodweb on other systems. docs/install.md says what each check does.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
checkout=$(cd "$here/../.." && pwd)
roots=$checkout/build-portability
# shellcheck source=tests/portability/roots.sh
source "$here/roots.sh"

readme_commands='./run decompose models/diamond.fw; ./run test'
quick_tests="--parallel $(nproc) --output-on-failure --no-tests=error --label-regex"

check_debian13() {
  make_root debian13 trixie
  copy_checkout debian13
  in_root debian13 0 "cd foodweb; export FOODWEB_STRICT=ON; $readme_commands"
}

check_libcxx() {
  make_root debian12 bookworm
  copy_checkout debian12
  install_in_root debian12 clang-19 libc++-19-dev libc++abi-19-dev cmake ninja-build dpkg-dev pkgconf uuid-dev \
    libutfcpp-dev libboost-dev
  in_root debian12 0 "export CC=clang-19 CXX=clang++-19 CXXFLAGS=-stdlib=libc++ CMAKE_PREFIX_PATH=/opt/libcxx
    foodweb/tests/portability/libcxx_libraries.sh /opt/libcxx
    cd foodweb; export FOODWEB_STRICT=ON; $readme_commands"
}

# Takes a root that a check has built in, and versions. Each must pass the JIT's tests and give the same bytes.
try_llvm_versions() {
  local version
  for version in "${@:2}"; do
    install_in_root "$1" "llvm-$version-dev"
    in_root "$1" 0 "cd foodweb
      terms() { build/foodweb decompose diamond.fw --replicates 16 --format csv; }
      use() { cmake -B build \"\$1\"; cmake --build build --target framework_tests; }
      terms >/tmp/usual.csv
      trap 'use -ULLVM_CONFIG' EXIT
      use -DLLVM_CONFIG=/usr/bin/llvm-config-$version
      ctest --test-dir build $quick_tests framework --tests-regex 'JIT|compiled|solver'
      terms | cmp - /tmp/usual.csv"
  done
}

check_llvm() {
  [[ -e $roots/debian12/home/0/foodweb/build/foodweb ]] || check_libcxx
  [[ -e $roots/debian13/home/0/foodweb/build/foodweb ]] || check_debian13
  try_llvm_versions debian12 15 16
  try_llvm_versions debian13 17 18 22
}

check_aarch64() {
  local libraries
  libraries=$(sed -n 's/^build: //p' "$checkout/packages.txt" | grep -oE '[^ |]+-dev' | grep -vx llvm-dev | paste -sd ,)
  make_root debian12 bookworm
  make_root debian12/opt/aarch64 bookworm --variant extract --architectures arm64 \
    --include "$libraries,libstdc++-12-dev,catch2"
  copy_checkout debian12
  install_in_root debian12 g++-aarch64-linux-gnu qemu-user cmake ninja-build antlr4 r-base-core chromium \
    fonts-liberation
  in_root debian12 0 "cd foodweb
    find /opt/aarch64 -type l -lname '/*' ! -lname '/opt/*' -printf '/opt/aarch64%l\0%p\0' | xargs -0 -r -n 2 ln -sfn
    cmake -B build-aarch64 -G Ninja --toolchain tests/portability/aarch64.cmake -DFOODWEB_MPI=OFF -DFOODWEB_STRICT=ON
    cmake --build build-aarch64 --target foodweb_quick_tests
    ctest --test-dir build-aarch64 $quick_tests 'dsl|output|framework|plugins'"
}

# What ./run package made, in roots that have no checkout and no compiler, for a user without root.
check_packages() {
  local release
  "$checkout/run" package
  for release in bookworm trixie; do
    rm -rf --one-file-system "${roots:?}/bare-$release"
    make_root "bare-$release" "$release"
    mkdir "$roots/bare-$release/downloads"
    cp "$checkout"/build/foodweb{-*-linux-*.tar.gz,-*.whl,_*.tar.gz} "$here/use_packages.sh" "$roots/bare-$release/downloads"
    git -c safe.directory='*' clone --quiet --bare --no-local "$checkout" "$roots/bare-$release/downloads/foodweb.git"
    chown -R 1000 "$roots/bare-$release/downloads"
    in_root "bare-$release" 1000 '/downloads/use_packages.sh archive'
    install_in_root "bare-$release" python3-venv python3-pandas git r-cran-{jsonlite,processx,ggplot2,remotes}
    in_root "bare-$release" 1000 '/downloads/use_packages.sh python; /downloads/use_packages.sh r'
  done
}

checks=(debian13 libcxx llvm aarch64 packages)
for check in "$@"; do
  [[ " ${checks[*]} " == *" $check "* ]] || { echo "there is no check '$check'. They are: ${checks[*]}" >&2; exit 2; }
done
(($# > 0)) || set -- "${checks[@]}"
mkdir -p "$roots"
failures=0
for check in "$@"; do
  echo "$check: running; the log is $roots/$check.log"
  started=$SECONDS
  # In the background, since a failure inside an `if` would not end it.
  "check_$check" >"$roots/$check.log" 2>&1 &
  if wait $!; then outcome=passed; else outcome=FAILED failures=$((failures + 1)); fi
  echo "$check: $outcome, in $((SECONDS - started)) s"
done
((failures == 0))
