# The yardstick is built as its author would build it by hand.
add_executable(yardstick EXCLUDE_FROM_ALL yardstick.cpp)
target_compile_options(yardstick PRIVATE -O3 -march=native -ffp-contract=fast)
target_include_directories(yardstick PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(yardstick PRIVATE foodweb_cvode)

add_executable(foodweb_benchmark EXCLUDE_FROM_ALL benchmark.cpp)
target_link_libraries(foodweb_benchmark PRIVATE test_sandbox fmt::fmt)
add_dependencies(foodweb_benchmark yardstick)
foodweb_warnings(foodweb_benchmark)
