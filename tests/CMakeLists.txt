find_package(Catch2 2.13 REQUIRED)
include(Catch)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2)

# One test program for each folder, linked to the libraries that follow its name.
function(foodweb_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_main ${ARGN})
  target_compile_definitions(${folder}_tests PRIVATE FOODWEB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The tests spend their time in the libraries; optimising them only slows the build.
  target_compile_options(${folder}_tests PRIVATE -O0)
  foodweb_warnings(${folder}_tests)
  catch_discover_tests(${folder}_tests TEST_PREFIX "${folder}: " PROPERTIES LABELS ${folder})
endfunction()

target_compile_options(test_main PRIVATE -O0)
foodweb_tests(dsl foodweb_dsl)
find_package(nlohmann_json 3.9 REQUIRED)
foodweb_tests(output foodweb_output nlohmann_json::nlohmann_json)
