cmake_minimum_required(VERSION 3.22)
project(minimal-scheme LANGUAGES CXX)

find_package(foodweb REQUIRED)
add_library(one-channel MODULE minimal_scheme.cpp)
target_link_libraries(one-channel PRIVATE foodweb::plugin)
set_target_properties(one-channel PROPERTIES PREFIX "")
