# find_package(farris) defines the target farris::farris, for both farris.h and farris.hpp.
# A program that includes farris.hpp needs C++20.
if(NOT TARGET farris::farris)
  get_filename_component(_farris_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(farris::farris SHARED IMPORTED)
  set_target_properties(farris::farris PROPERTIES
    IMPORTED_LOCATION "${_farris_prefix}/lib/libfarris.so.1"
    IMPORTED_SONAME "libfarris.so.1"
    INTERFACE_INCLUDE_DIRECTORIES "${_farris_prefix}/include")
  unset(_farris_prefix)
endif()
