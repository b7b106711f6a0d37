cmake_minimum_required(VERSION 3.18)
project(gaugerig VERSION 0.1.0 LANGUAGES C DESCRIPTION "Tests battery firmware without a battery")

option(GAUGERIG_TESTS "Build the unit tests, which need Check" OFF)
option(GAUGERIG_AVR "Build gaugerig-avr, if simavr is installed" ON)
option(GAUGERIG_FTDI "Build the bridge, if libftdi1 is installed" ON)
option(GAUGERIG_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(GAUGERIG_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)

# No fused multiply-add: the same seed must give the same trace on every host.
add_compile_options(-ffp-contract=off -fno-semantic-interposition)

# Keeps the checkout's path out of __FILE__, and so out of what is installed.
set(GAUGERIG_PATH_MAP -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
add_compile_options(${GAUGERIG_PATH_MAP})

set(GAUGERIG_WARNINGS -Wall -Wextra -Wconversion -Wshadow)
if(GAUGERIG_WERROR)
  list(APPEND GAUGERIG_WARNINGS -Werror)
endif()

if(GAUGERIG_SANITIZE)
  set(GAUGERIG_SANITIZER_FLAGS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${GAUGERIG_SANITIZER_FLAGS} -fno-omit-frame-pointer)
  add_link_options(${GAUGERIG_SANITIZER_FLAGS})
endif()

find_package(PkgConfig REQUIRED)

add_subdirectory(emulators)
add_subdirectory(harness)
add_subdirectory(lua)
add_subdirectory(fixtures)
include(cmake/install.cmake)
if(GAUGERIG_TESTS)
  add_subdirectory(tests)
endif()
