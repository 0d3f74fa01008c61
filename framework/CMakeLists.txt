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

list(TRANSFORM engine_floors APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
# Everything, with its private headers and symbols, for the library and for the tests.
add_library(foodweb_engine OBJECT ${sources})
target_include_directories(foodweb_engine SYSTEM PRIVATE ${llvm_headers} ${CVODE_HEADERS} ${RANDOM123_HEADERS})
target_link_libraries(foodweb_engine PUBLIC foodweb_plugin foodweb_output
  PRIVATE Boost::program_options Eigen3::Eigen nlohmann_json::nlohmann_json TBB::tbb Threads::Threads ${SLEEF_LIBRARY}
  ${CVODE_LIBRARY} ${CMAKE_DL_LIBS} ${llvm_libraries} ZLIB::ZLIB ${TINFO_LIBRARY})
target_compile_options(foodweb_engine PRIVATE -fno-semantic-interposition)
foodweb_warnings(foodweb_engine)
foodweb_compile_by_folder(foodweb_engine)

add_library(foodweb_library SHARED $<TARGET_OBJECTS:foodweb_engine>)
add_library(foodweb::foodweb ALIAS foodweb_library)
add_dependencies(foodweb_library foodweb_floors)
# The list also keeps our LLVM from meeting another one in a program that embeds us.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/library/exports.map)
set_target_properties(foodweb_library PROPERTIES OUTPUT_NAME foodweb EXPORT_NAME foodweb VERSION ${PROJECT_VERSION}
  SOVERSION 0 LINK_DEPENDS ${exports} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_link_libraries(foodweb_library PUBLIC foodweb_plugin PRIVATE foodweb_engine)
target_link_options(foodweb_library PRIVATE LINKER:--version-script=${exports} LINKER:--gc-sections)
set_source_files_properties(random/random.cpp PROPERTIES COMPILE_OPTIONS -O3)
file(RELATIVE_PATH library_to_models ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/foodweb/models)
set_source_files_properties(host/installation.cpp PROPERTIES COMPILE_DEFINITIONS
  "FOODWEB_VERSION=\"${PROJECT_VERSION}\";FOODWEB_LIBRARY_TO_MODELS=\"${library_to_models}\"")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/foodweb)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/models ${PROJECT_BINARY_DIR}/share/foodweb/models SYMBOLIC)

add_custom_target(foodweb_programs)
function(foodweb_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE foodweb_library)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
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
  foodweb_program(foodweb-mpi programs/mpi_main.cpp)
  target_link_libraries(foodweb-mpi PRIVATE MPI::MPI_CXX Threads::Threads)
endif()
