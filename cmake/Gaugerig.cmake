# gaugerig_add_firmware(NAME [HAL platform] SOURCES file... [INCLUDE_DIRECTORIES dir...] [DEFINITIONS d...] [OPTIONS o...])
#
# Builds NAME.so in the current binary directory with `gaugerig cc`, and so with the host's compiler even in a project that
# cross-compiles. It is rebuilt each time, since CMake cannot see which headers it uses.

# An install has the command in a known place, and GaugerigCommand.cmake beside this file says where.
include("${CMAKE_CURRENT_LIST_DIR}/GaugerigCommand.cmake" OPTIONAL)
find_program(GAUGERIG_EXECUTABLE gaugerig HINTS "${CMAKE_CURRENT_LIST_DIR}/../build" REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(GAUGERIG_HOST_COMPILER cc CACHE STRING "The compiler for firmware that gaugerig runs")

function(gaugerig_add_firmware name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" HAL "SOURCES;INCLUDE_DIRECTORIES;DEFINITIONS;OPTIONS")
  if(given_UNPARSED_ARGUMENTS OR NOT given_SOURCES)
    message(FATAL_ERROR "gaugerig_add_firmware(${name}) needs SOURCES, and does not know: ${given_UNPARSED_ARGUMENTS}")
  endif()
  list(TRANSFORM given_INCLUDE_DIRECTORIES PREPEND -I)
  list(TRANSFORM given_DEFINITIONS PREPEND -D)
  list(TRANSFORM given_HAL PREPEND --hal=)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}.so")
  add_custom_target(${name} ALL
    COMMAND "${CMAKE_COMMAND}" -E env "CC=${GAUGERIG_HOST_COMPILER}" "${GAUGERIG_EXECUTABLE}" cc ${given_HAL}
            -o "${output}" ${given_SOURCES} ${given_INCLUDE_DIRECTORIES} ${given_DEFINITIONS} ${given_OPTIONS}
    BYPRODUCTS "${output}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
endfunction()
