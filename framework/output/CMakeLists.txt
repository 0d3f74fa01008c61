find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(foodweb_output STATIC ${sources})
target_link_libraries(foodweb_output PUBLIC foodweb_dsl foodweb_platform PRIVATE Boost::headers nlohmann_json::nlohmann_json)
foodweb_warnings(foodweb_output)
foodweb_compile_by_folder(foodweb_output)
