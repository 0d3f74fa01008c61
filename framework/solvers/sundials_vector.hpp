// SUNDIALS' serial vector with operations of our own, since Debian compiles SUNDIALS without optimisation.
#pragma once

#include <nvector/nvector_serial.h>

#include <cstddef>

namespace foodweb {

/// Null if there is no memory. Its clones have the same operations.
N_Vector new_sundials_vector(std::size_t size, SUNContext context);

inline double* data_of(N_Vector vector) { return NV_DATA_S(vector); }

}  // namespace foodweb
