cmake_minimum_required(VERSION 3.22)
project(embedder LANGUAGES CXX)

if(FOODWEB_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(foodweb GIT_REPOSITORY ${FOODWEB_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(foodweb)
else()
  find_package(foodweb REQUIRED)
endif()

add_executable(embedder embedder.cpp)
target_link_libraries(embedder PRIVATE foodweb::foodweb)
