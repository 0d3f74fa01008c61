cmake_minimum_required(VERSION 3.22)
project(ivlev-response LANGUAGES CXX)

find_package(foodweb REQUIRED)
add_library(ivlev MODULE ivlev_response.cpp)
target_link_libraries(ivlev PRIVATE foodweb::plugin)
set_target_properties(ivlev PROPERTIES PREFIX "")
