find_package(fmt REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(foodweb_dsl STATIC ${sources})
target_include_directories(foodweb_dsl PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(foodweb_dsl PUBLIC fmt::fmt)
foodweb_warnings(foodweb_dsl)
