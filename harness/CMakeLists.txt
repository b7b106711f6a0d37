# Shared, because firmware links to it for <gaugerig/port.h>.
file(GLOB sources CONFIGURE_DEPENDS */*.c)
add_library(libgaugerig SHARED ${sources})
target_link_libraries(libgaugerig PUBLIC emulators PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(libgaugerig PUBLIC . include)
target_compile_definitions(libgaugerig PUBLIC _GNU_SOURCE)
target_compile_options(libgaugerig PRIVATE ${GAUGERIG_WARNINGS})
target_link_options(libgaugerig PRIVATE -Wl,-Bsymbolic-functions)
set_target_properties(libgaugerig PROPERTIES
  OUTPUT_NAME gaugerig
  SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
