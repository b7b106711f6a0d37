pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS emulators/*_test.c harness/*_test.c support/*.c)
add_executable(unit_tests ${sources})
target_include_directories(unit_tests PRIVATE support)
target_link_libraries(unit_tests PRIVATE libgaugerig PkgConfig::CHECK m)

file(GLOB projects CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(project ${projects})
  get_filename_component(directory ${project} DIRECTORY)
  add_subdirectory(${directory})
endforeach()

# Never built: it gives clang-tidy the flags for the examples, and for the firmware in the tests of `check`.
file(GLOB_RECURSE examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
list(FILTER examples EXCLUDE REGEX /examples/hal/)
file(GLOB drivers CONFIGURE_DEPENDS lua/check/drivers/*.c)
set_source_files_properties(lua/check/drivers/lc_freertos.c PROPERTIES
  INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/harness/shims/esp-idf/include)
add_library(example_sources OBJECT EXCLUDE_FROM_ALL ${examples} ${drivers})
target_include_directories(example_sources PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
