pkg_check_modules(LIBUSB REQUIRED libusb-1.0)

file(GLOB model_sources CONFIGURE_DEPENDS start.c model/*.c far/*.c)
# The sleeps in libgaugerig would miss the gr_delay_us of far/port.c.
add_library(adapter_model OBJECT ${model_sources} ${PROJECT_SOURCE_DIR}/harness/firmware/host/libc_sleeps.c)
add_unsanitized_options(adapter_model)
target_include_directories(adapter_model PUBLIC . $<TARGET_PROPERTY:libgaugerig,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(adapter_model PUBLIC ${CMAKE_DL_LIBS})
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# It uses the program's libgaugerig. Linking a sanitized one would crash each shell that inherits LD_PRELOAD.
file(GLOB preload_sources CONFIGURE_DEPENDS preload/*.c)
add_library(model_adapter MODULE ${preload_sources})
add_unsanitized_options(model_adapter)
target_include_directories(model_adapter SYSTEM PRIVATE ${LIBUSB_INCLUDE_DIRS})
target_link_libraries(model_adapter PRIVATE adapter_model)
target_link_options(model_adapter PRIVATE -Wl,-z,lazy -Wl,--version-script=${exports})
set_target_properties(model_adapter PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0 gobject-2.0)
file(GLOB umockdev_sources CONFIGURE_DEPENDS umockdev/*.c)
add_executable(umockdev_adapter ${umockdev_sources})
target_compile_options(umockdev_adapter PRIVATE ${GAUGERIG_WARNINGS})
target_link_libraries(umockdev_adapter PRIVATE adapter_model libgaugerig PkgConfig::UMOCKDEV)
target_link_options(umockdev_adapter PRIVATE -Wl,--version-script=${exports})
set_target_properties(umockdev_adapter PROPERTIES
  ENABLE_EXPORTS ON
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

pkg_check_modules(PROBE_FTDI REQUIRED IMPORTED_TARGET libftdi1 libusb-1.0)
add_executable(adapter_probe probe.c)
target_compile_options(adapter_probe PRIVATE ${GAUGERIG_WARNINGS})
target_link_libraries(adapter_probe PRIVATE libgaugerig PkgConfig::PROBE_FTDI)
target_link_options(adapter_probe PRIVATE -Wl,--no-as-needed)
set_target_properties(adapter_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
