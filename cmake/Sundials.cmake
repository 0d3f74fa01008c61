# The target foodweb_cvode, from SUNDIALS 6 or 7. Debian's CMake files for it need far more packages than we use.
find_library(CVODE_LIBRARY sundials_cvode REQUIRED)
find_path(CVODE_HEADERS cvode/cvode.h REQUIRED)
add_library(foodweb_cvode INTERFACE)
target_include_directories(foodweb_cvode SYSTEM INTERFACE ${CVODE_HEADERS})
target_link_libraries(foodweb_cvode INTERFACE ${CVODE_LIBRARY})

file(READ ${CVODE_HEADERS}/sundials/sundials_config.h sundials_config)
if(NOT sundials_config MATCHES "#define SUNDIALS_VERSION_MAJOR 6")
  find_library(SUNDIALS_CORE_LIBRARY sundials_core REQUIRED)
  target_link_libraries(foodweb_cvode INTERFACE ${SUNDIALS_CORE_LIBRARY})
  # If it was built with MPI, its headers and its null communicator are MPI's.
  if(sundials_config MATCHES "#define SUNDIALS_MPI_ENABLED 1")
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI REQUIRED COMPONENTS CXX)
    target_link_libraries(foodweb_cvode INTERFACE MPI::MPI_CXX)
  endif()
endif()
