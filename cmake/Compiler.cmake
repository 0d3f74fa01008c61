# How our own code is compiled.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version uses_libcxx)
if(uses_libcxx)
  # Boost 1.74 does not know that libc++ has dropped std::unary_function.
  add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE)
endif()

# Fused multiply-adds would make results depend on the compiler's choices.
add_compile_options(-ffp-contract=off)
if(FOODWEB_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

function(foodweb_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
    -Wold-style-cast -Wnon-virtual-dtor -Wno-missing-field-initializers $<$<BOOL:${FOODWEB_STRICT}>:-Werror>
    # GCC 12 raises this one falsely inside std::string's operator+ (GCC bug 105651).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

# Most of a file's build time goes into its headers, so each folder is compiled as one unit. Names that are local to a
# file must therefore differ within a folder.
function(foodweb_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${target}_${group}")
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FOODWEB_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()
