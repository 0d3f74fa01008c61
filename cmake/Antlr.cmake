# Finds ANTLR's generator and C++ runtime, checks that they work together, and turns a grammar into a library.
find_program(ANTLR_GENERATOR NAMES antlr4 antlr)
find_path(ANTLR_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime)
find_library(ANTLR_LIBRARY antlr4-runtime)
if(NOT ANTLR_GENERATOR OR NOT ANTLR_INCLUDE_DIR OR NOT ANTLR_LIBRARY)
  message(FATAL_ERROR "ANTLR 4 is missing. On Debian: apt-get install antlr4 libantlr4-runtime-dev")
endif()

if(NOT ANTLR_CHECKED STREQUAL "${ANTLR_GENERATOR};${ANTLR_LIBRARY}")
  execute_process(COMMAND ${ANTLR_GENERATOR} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
  if(NOT banner MATCHES "Version (4\\.[0-9]+)")
    message(FATAL_ERROR "${ANTLR_GENERATOR} does not run as ANTLR 4 (it needs Java). It said: ${banner}")
  endif()
  set(generator_version ${CMAKE_MATCH_1})

  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/antlr_version.cpp [[
    #include <RuntimeMetaData.h>
    #include <cstdio>
    int main() { std::puts(antlr4::RuntimeMetaData::getRuntimeVersion().c_str()); }
  ]])
  try_run(ran compiled ${CMAKE_CURRENT_BINARY_DIR}/antlr_version ${CMAKE_CURRENT_BINARY_DIR}/antlr_version.cpp
    CMAKE_FLAGS -DINCLUDE_DIRECTORIES=${ANTLR_INCLUDE_DIR} LINK_LIBRARIES ${ANTLR_LIBRARY}
    COMPILE_OUTPUT_VARIABLE log RUN_OUTPUT_VARIABLE answer)
  if(NOT answer MATCHES "^(4\\.[0-9]+)")
    message(FATAL_ERROR "The ANTLR runtime ${ANTLR_LIBRARY} does not work:\n${log}${answer}")
  endif()
  set(runtime_version ${CMAKE_MATCH_1})

  # 4.7 to 4.9 share one format for their parser tables. From 4.10 on, the two versions must be the same.
  if(NOT generator_version STREQUAL runtime_version
     AND NOT "${generator_version} ${runtime_version}" MATCHES "^4\\.[789] 4\\.[789]$")
    message(FATAL_ERROR "The ANTLR generator is version ${generator_version} and its C++ runtime is "
      "${runtime_version}, which cannot read its output. Install the same version of both, and name them with "
      "-DANTLR_GENERATOR=..., -DANTLR_INCLUDE_DIR=... and -DANTLR_LIBRARY=...")
  endif()
  message(STATUS "ANTLR: generator ${generator_version}, runtime ${runtime_version}")
  set(ANTLR_CHECKED "${ANTLR_GENERATOR};${ANTLR_LIBRARY}" CACHE INTERNAL "The pair that passed the check")
endif()

function(antlr_library target grammar)
  get_filename_component(name ${grammar} NAME_WE)
  get_filename_component(folder ${grammar} DIRECTORY)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/generated)
  set(files ${output}/${name}Lexer.cpp ${output}/${name}Lexer.h ${output}/${name}Parser.cpp ${output}/${name}Parser.h)
  add_custom_command(OUTPUT ${files} DEPENDS ${grammar} WORKING_DIRECTORY ${folder} VERBATIM
    COMMAND ${ANTLR_GENERATOR} -Dlanguage=Cpp -encoding UTF-8 -no-listener -Werror -package foodweb::grammar
            -o ${output} ${name}.g4)
  # Clang cannot compile one header of runtime 4.9. No parser needs it, so ours get an umbrella header without it.
  file(READ ${ANTLR_INCLUDE_DIR}/antlr4-runtime.h umbrella)
  string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
  file(GENERATE OUTPUT ${output}/antlr4-runtime.h CONTENT "${umbrella}")
  add_library(${target} STATIC ${files})
  # The generator writes u8 literals into std::string, which C++20 forbids.
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17)
  target_compile_options(${target} PRIVATE -w)
  target_include_directories(${target} SYSTEM PUBLIC ${output} ${ANTLR_INCLUDE_DIR})
  target_link_libraries(${target} PUBLIC ${ANTLR_LIBRARY})
endfunction()
