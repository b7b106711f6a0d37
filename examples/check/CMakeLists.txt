cmake_minimum_required(VERSION 3.18)
project(gauge_test C)

find_package(Gaugerig 0.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

add_executable(gauge_test gauge_test.c gauge.c)
target_link_libraries(gauge_test PRIVATE Gaugerig::gaugerig PkgConfig::CHECK)

enable_testing()
add_test(NAME gauge COMMAND gauge_test)
