# What the linkers of Linux and macOS spell differently.
if(APPLE)
  set(own_folder @loader_path)
else()
  set(own_folder $ORIGIN)
endif()

# Leaves a shared library only the symbols of a version script, and drops the code that those do not need.
function(foodweb_export_only target script)
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${script})
  if(NOT APPLE)
    # The older kind of search path wins over LD_LIBRARY_PATH, which R and conda set.
    target_link_options(${target} PRIVATE LINKER:--version-script=${script} LINKER:--gc-sections LINKER:--disable-new-dtags)
    return()
  endif()
  file(READ ${script} text)
  string(REGEX MATCHALL "_Z[A-Za-z0-9*]+" symbols "${text}")
  foreach(symbol ${symbols} foodweb_main)
    target_link_options(${target} PRIVATE LINKER:-exported_symbol,_${symbol})
  endforeach()
  target_link_options(${target} PRIVATE LINKER:-dead_strip)
endfunction()

# See framework/platform/older_glibc.cpp.
function(foodweb_suit_older_glibc target)
  check_cxx_symbol_exists(__GLIBC__ cstdlib uses_glibc)
  if(uses_glibc)
    target_link_options(${target} PRIVATE LINKER:--wrap=hypot LINKER:--wrap=arc4random)
  endif()
endfunction()
