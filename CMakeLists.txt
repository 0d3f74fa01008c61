cmake_minimum_required(VERSION 3.22)
project(foodweb VERSION 0.1.0 DESCRIPTION "Why species coexist in a food web" LANGUAGES C CXX)

option(FOODWEB_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(FOODWEB_STRICT "Treat compiler warnings as errors" OFF)
option(FOODWEB_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)

add_subdirectory(dsl)
add_subdirectory(framework/output)
if(FOODWEB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
