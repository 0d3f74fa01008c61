find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(tsl-robin-map REQUIRED)
# libc++ reads no doubles with from_chars before its version 20.
find_path(FAST_FLOAT_HEADERS fast_float/fast_float.h REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/Antlr.cmake)

antlr_library(foodweb_grammar ${CMAKE_CURRENT_SOURCE_DIR}/grammar/Fw.g4)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(foodweb_dsl STATIC ${sources})
target_include_directories(foodweb_dsl PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(foodweb_dsl SYSTEM PRIVATE ${FAST_FLOAT_HEADERS})
target_link_libraries(foodweb_dsl PUBLIC fmt::fmt tsl::robin_map PRIVATE foodweb_grammar Boost::headers Threads::Threads)
foodweb_warnings(foodweb_dsl)
foodweb_compile_by_folder(foodweb_dsl)
