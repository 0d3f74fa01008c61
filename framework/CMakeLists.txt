find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)

# Debian's packages of these have no CMake files, or ones that need far more than we use.
find_program(LLVM_CONFIG NAMES llvm-config-14 llvm-config REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --includedir OUTPUT_VARIABLE llvm_headers OUTPUT_STRIP_TRAILING_WHITESPACE)
# Only the parts that the JIT uses are linked in: to load the whole shared LLVM would treble the time of `check`.
execute_process(COMMAND ${LLVM_CONFIG} --link-static --libfiles orcjit native
  OUTPUT_VARIABLE llvm_libraries OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
separate_arguments(llvm_libraries)
find_package(ZLIB REQUIRED)
find_library(TINFO_LIBRARY tinfo REQUIRED)
find_library(SLEEF_LIBRARY sleef REQUIRED)
find_library(CVODE_LIBRARY sundials_cvode REQUIRED)
find_path(CVODE_HEADERS cvode/cvode.h REQUIRED)
find_path(RANDOM123_HEADERS Random123/threefry.h REQUIRED)

add_subdirectory(output)

# All that a plugin needs.
add_library(foodweb_plugin INTERFACE)
add_library(foodweb::plugin ALIAS foodweb_plugin)
set_target_properties(foodweb_plugin PROPERTIES EXPORT_NAME plugin)
target_include_directories(foodweb_plugin INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(foodweb_plugin INTERFACE cxx_std_20)

set(sources "")
foreach(step names algebra jit solvers random kernels dynamics diagnosis settling experiments linear tasks host optimiser
    studies commands library runner)
  file(GLOB step_sources CONFIGURE_DEPENDS ${step}/*.cpp)
  list(APPEND sources ${step_sources})
endforeach()
add_library(foodweb_library SHARED ${sources})
add_library(foodweb::foodweb ALIAS foodweb_library)
set_target_properties(foodweb_library PROPERTIES OUTPUT_NAME foodweb EXPORT_NAME foodweb
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_include_directories(foodweb_library SYSTEM PRIVATE ${llvm_headers} ${CVODE_HEADERS} ${RANDOM123_HEADERS})
target_link_libraries(foodweb_library PUBLIC foodweb_plugin
  PRIVATE foodweb_output Boost::program_options Eigen3::Eigen
  nlohmann_json::nlohmann_json TBB::tbb Threads::Threads ${SLEEF_LIBRARY} ${CVODE_LIBRARY} ${CMAKE_DL_LIBS}
  ${llvm_libraries} ZLIB::ZLIB ${TINFO_LIBRARY})
# Keep that LLVM private, so that it cannot meet another one in a program that embeds us.
list(TRANSFORM llvm_libraries REPLACE ".*/" "" OUTPUT_VARIABLE llvm_archives)
list(JOIN llvm_archives ":" llvm_archives)
target_link_options(foodweb_library PRIVATE LINKER:--exclude-libs=${llvm_archives} LINKER:--gc-sections
  LINKER:-Bsymbolic-functions)
target_compile_options(foodweb_library PRIVATE -fno-semantic-interposition)
foodweb_warnings(foodweb_library)
foodweb_compile_by_folder(foodweb_library)
set_source_files_properties(random/random.cpp PROPERTIES COMPILE_OPTIONS -O3)
file(RELATIVE_PATH library_to_models ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/foodweb/models)
set_source_files_properties(host/installation.cpp PROPERTIES COMPILE_DEFINITIONS
  "FOODWEB_VERSION=\"${PROJECT_VERSION}\";FOODWEB_LIBRARY_TO_MODELS=\"${library_to_models}\"")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/foodweb)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/models ${PROJECT_BINARY_DIR}/share/foodweb/models SYMBOLIC)

# The library with its private headers, for our own programs and tests.
add_library(foodweb_internal INTERFACE)
target_include_directories(foodweb_internal INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(foodweb_internal INTERFACE foodweb_library)

add_custom_target(foodweb_programs)
function(foodweb_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE foodweb_internal)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  foodweb_warnings(${name})
  add_dependencies(foodweb_programs ${name})
endfunction()

foodweb_program(foodweb programs/main.cpp)
if(FOODWEB_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  foodweb_program(foodweb-mpi programs/mpi_main.cpp programs/mpi_executor.cpp programs/mailbox.cpp)
  target_link_libraries(foodweb-mpi PRIVATE MPI::MPI_CXX Threads::Threads)
endif()
