# Shared, because firmware links to it for <gaugerig/port.h>.
file(GLOB sources CONFIGURE_DEPENDS */*.c firmware/*/*.c observers/*/*.c)
if(GAUGERIG_FTDI)
  pkg_check_modules(FTDI IMPORTED_TARGET libftdi1 libusb-1.0)
endif()
if(NOT (GAUGERIG_FTDI AND FTDI_FOUND))
  list(FILTER sources EXCLUDE REGEX /bridge/[^/]*$)
endif()
add_library(libgaugerig SHARED ${sources})
if(GAUGERIG_FTDI AND FTDI_FOUND)
  target_link_libraries(libgaugerig PRIVATE PkgConfig::FTDI)
  target_compile_definitions(libgaugerig PUBLIC GR_WITH_FTDI)
endif()
target_link_libraries(libgaugerig PUBLIC emulators PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(libgaugerig PUBLIC . include)
target_compile_definitions(libgaugerig PUBLIC _GNU_SOURCE)
target_compile_options(libgaugerig PRIVATE ${GAUGERIG_WARNINGS})
# Bound at once, or each forked test would look the same symbols up again.
target_link_options(libgaugerig PRIVATE -Wl,-Bsymbolic-functions -Wl,-z,now)
# Never unloaded, since the C++ library's calls of free may have been pointed into it.
target_link_options(libgaugerig PRIVATE -Wl,-z,nodelete)
set_target_properties(libgaugerig PROPERTIES
  OUTPUT_NAME gaugerig
  SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# These two run in other people's processes, or with a library that is not instrumented, so they are never sanitized.
function(add_unsanitized_options target)
  target_include_directories(${target} PRIVATE .)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_compile_options(${target} PRIVATE ${GAUGERIG_WARNINGS} -fno-sanitize=all -U_FORTIFY_SOURCE)
  target_link_options(${target} PRIVATE -fno-sanitize=all)
endfunction()

file(GLOB i2c_dev_sources CONFIGURE_DEPENDS firmware/linux/i2c_dev/*.c)
add_library(gaugerig-i2c-dev MODULE ${i2c_dev_sources})
add_unsanitized_options(gaugerig-i2c-dev)
target_link_libraries(gaugerig-i2c-dev PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(gaugerig-i2c-dev PROPERTIES
  C_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/preload)

find_path(SIMAVR_INCLUDE sim_avr.h PATH_SUFFIXES simavr)
find_library(SIMAVR_LIBRARY simavr)
if(GAUGERIG_AVR AND SIMAVR_INCLUDE AND SIMAVR_LIBRARY)
  file(GLOB avr_sources CONFIGURE_DEPENDS firmware/avr/core/*.c)
  add_executable(gaugerig-avr ${avr_sources})
  add_unsanitized_options(gaugerig-avr)
  target_include_directories(gaugerig-avr SYSTEM PRIVATE ${SIMAVR_INCLUDE})
  target_link_libraries(gaugerig-avr PRIVATE ${SIMAVR_LIBRARY})
  set_target_properties(gaugerig-avr PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
else()
  file(REMOVE ${PROJECT_BINARY_DIR}/gaugerig-avr)
endif()
