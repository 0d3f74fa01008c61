#!/usr/bin/env bash
# Debian builds its C++ libraries with libstdc++. This builds the three that pass standard types to foodweb with
# $CXX and $CXXFLAGS instead, from Debian 12's sources, into the prefix given.
set -euo pipefail
prefix=$1
[[ ! -e $prefix/complete ]] || exit 0
cd "$(mktemp -d)"
sed -n 's/^deb /deb-src /p' /etc/apt/sources.list >/etc/apt/sources.list.d/sources.list
apt-get update
apt-get source antlr4-cpp-runtime fmtlib boost1.74
read -ra compile <<<"$CXX $CXXFLAGS -std=c++14 -O1 -w -fPIC -shared"
mkdir -p "$prefix/lib/cmake/Boost"

cmake -S fmtlib-*/ -B fmt -G Ninja -DBUILD_SHARED_LIBS=ON -DFMT_TEST=OFF -DFMT_DOC=OFF -DCMAKE_INSTALL_PREFIX="$prefix"
cmake --build fmt --target install

antlr=$(dirname "$(find antlr4-cpp-runtime-*/ -name antlr4-runtime.h -print -quit)")
find "$PWD/$antlr" -name '*.cpp' ! -name InterpreterDataReader.cpp -printf '#include "%p"\n' | sort >antlr.cpp
"${compile[@]}" -I"$antlr" -I/usr/include/utf8cpp antlr.cpp -luuid -o "$prefix/lib/libantlr4-runtime.so"

"${compile[@]}" -DBOOST_PROGRAM_OPTIONS_DYN_LINK boost1.74-*/libs/program_options/src/*.cpp \
  -o "$prefix/lib/libboost_program_options.so"
cat >"$prefix/lib/cmake/Boost/BoostConfig.cmake" <<TEXT
set(Boost_INCLUDE_DIRS /usr/include)
set(Boost_program_options_FOUND TRUE)
if(NOT TARGET Boost::headers)
  add_library(Boost::headers INTERFACE IMPORTED)
  add_library(Boost::program_options UNKNOWN IMPORTED)
  set_target_properties(Boost::program_options PROPERTIES IMPORTED_LOCATION $prefix/lib/libboost_program_options.so)
endif()
TEXT
echo 'set(PACKAGE_VERSION 1.74.0)
set(PACKAGE_VERSION_COMPATIBLE TRUE)' >"$prefix/lib/cmake/Boost/BoostConfigVersion.cmake"
install -D fmtlib-*/debian/copyright "$prefix/share/doc/libfmt/copyright"
install -D antlr4-cpp-runtime-*/debian/copyright "$prefix/share/doc/libantlr4-runtime/copyright"
install -D boost1.74-*/debian/copyright "$prefix/share/doc/libboost_program_options/copyright"
echo "$prefix/lib" >/etc/ld.so.conf.d/libcxx.conf
ldconfig
touch "$prefix/complete"
