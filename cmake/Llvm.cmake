# The target foodweb_llvm: the parts of LLVM that the JIT uses. They are linked in, as to load the whole shared LLVM
# would treble the time of `check`. LLVM's own CMake files need far more packages than we use.
set(llvm_names llvm-config)
foreach(version RANGE 14 22)
  list(APPEND llvm_names llvm-config-${version})
endforeach()
# A machine may have the tools of one version and the libraries of another.
foreach(name ${llvm_names})
  if(NOT LLVM_CONFIG)
    find_program(candidate ${name} NO_CACHE)
    execute_process(COMMAND ${candidate} --link-static --libfiles orcjit RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(LLVM_CONFIG ${candidate} CACHE FILEPATH "The llvm-config of the LLVM to use")
    endif()
    unset(candidate)
  endif()
endforeach()
if(NOT LLVM_CONFIG)
  message(FATAL_ERROR "LLVM 14 to 22, with its static libraries, is missing. On Debian: apt-get install llvm-dev. "
    "Elsewhere, name its llvm-config with -DLLVM_CONFIG=...")
endif()

function(ask_llvm variable)
  execute_process(COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} ${LLVM_CONFIG} --link-static ${ARGN}
    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(answer)
  set(${variable} ${answer} PARENT_SCOPE)
endfunction()
ask_llvm(llvm_version --version)
ask_llvm(llvm_headers --includedir)
ask_llvm(llvm_libraries --libfiles orcjit native)
ask_llvm(llvm_system_libraries --system-libs)
# Debian names these two for parts of LLVM that we leave out.
list(FILTER llvm_system_libraries EXCLUDE REGEX "z3|xml2")
message(STATUS "LLVM: ${llvm_version}")

add_library(foodweb_llvm INTERFACE)
target_link_libraries(foodweb_llvm INTERFACE ${llvm_libraries} ${llvm_system_libraries})
if(uses_libcxx AND NOT APPLE)
  # A Linux distribution builds LLVM with libstdc++. We call only its C interface, so the two can share a process.
  target_link_libraries(foodweb_llvm INTERFACE c++ c++abi -l:libstdc++.so.6)
endif()
