find_package(Catch2 2.13 REQUIRED)
find_package(fmt REQUIRED)
include(Catch)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2)

add_library(test_sandbox STATIC support/sandbox.cpp)
target_include_directories(test_sandbox PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_sandbox PRIVATE
  FOODWEB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" FOODWEB_BUILD_DIR="${PROJECT_BINARY_DIR}")
foodweb_warnings(test_sandbox)
target_compile_options(test_sandbox PRIVATE -O0)
add_dependencies(test_sandbox foodweb_programs)

# One test program for each folder, linked to the libraries that follow its name.
function(foodweb_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_main ${ARGN})
  target_compile_definitions(${folder}_tests PRIVATE FOODWEB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The tests spend their time in the libraries; optimising them only slows the build.
  target_compile_options(${folder}_tests PRIVATE -O0)
  foodweb_warnings(${folder}_tests)
  foodweb_compile_by_folder(${folder}_tests)
  catch_discover_tests(${folder}_tests EXTRA_ARGS --warn NoTests TEST_PREFIX "${folder}: " PROPERTIES LABELS ${folder})
endfunction()

target_compile_options(test_main PRIVATE -O0)
foodweb_tests(dsl foodweb_dsl)
find_package(nlohmann_json 3.9 REQUIRED)
foodweb_tests(output foodweb_output nlohmann_json::nlohmann_json)
foodweb_tests(framework foodweb_internal test_sandbox fmt::fmt)
foodweb_tests(plugins test_sandbox)
foodweb_tests(end_to_end test_sandbox)
foodweb_tests(package test_sandbox)
foodweb_tests(models test_sandbox nlohmann_json::nlohmann_json fmt::fmt)
add_custom_target(foodweb_quick_tests)
add_dependencies(foodweb_quick_tests dsl_tests output_tests framework_tests plugins_tests)

if(TARGET foodweb-mpi)
  target_compile_definitions(end_to_end_tests PRIVATE FOODWEB_HAS_MPI)
endif()
foreach(fault no_entry wrong_version clash throws_on_load throws)
  add_library(${fault} MODULE end_to_end/plugins/faulty.cpp)
  set_target_properties(${fault} PROPERTIES PREFIX "")
  target_compile_definitions(${fault} PRIVATE FOODWEB_FAULT="${fault}")
  target_compile_options(${fault} PRIVATE -O0)
  target_link_libraries(${fault} PRIVATE foodweb::plugin)
  foodweb_warnings(${fault})
  add_dependencies(end_to_end_tests ${fault})
endforeach()
target_compile_definitions(no_entry PRIVATE FOODWEB_NO_ENTRY)

# These are built by the package tests or by `./run fuzz`. They are listed here so that clang-tidy knows how.
add_library(built_elsewhere OBJECT EXCLUDE_FROM_ALL package/embedder/embedder.cpp fuzz/fuzz_model.cpp fuzz/fuzz_table.cpp
  ../plugins/examples/minimal-scheme/minimal_scheme.cpp ../plugins/examples/ivlev-response/ivlev_response.cpp)
target_link_libraries(built_elsewhere PRIVATE foodweb::plugin foodweb_dsl)
foodweb_warnings(built_elsewhere)

add_subdirectory(benchmark)
