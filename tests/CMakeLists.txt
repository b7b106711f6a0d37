pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/tests/(adapter|hal)/")
list(FILTER sources EXCLUDE REGEX /tests/command/)
add_executable(unit_tests ${sources})
target_include_directories(unit_tests PRIVATE support)
target_link_libraries(unit_tests PRIVATE libgaugerig PkgConfig::CHECK m)

add_subdirectory(adapter)

# Never built: it gives clang-tidy the flags for the examples.
file(GLOB_RECURSE examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
list(FILTER examples EXCLUDE REGEX /examples/hal/)
add_library(example_sources OBJECT EXCLUDE_FROM_ALL ${examples} command/drivers/styles.c)
target_include_directories(example_sources PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
