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

# Never built: it gives clang-tidy the flags for the examples.
file(GLOB_RECURSE examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
list(FILTER examples EXCLUDE REGEX /examples/hal/)
add_library(example_sources OBJECT EXCLUDE_FROM_ALL ${examples} lua/check/drivers/styles.c)
target_include_directories(example_sources PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
