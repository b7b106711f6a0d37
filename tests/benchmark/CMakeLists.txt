# The programs that table.lua times. It builds the firmware itself, with `gaugerig cc`.
function(add_program name)
  add_executable(${name} ${ARGN})
  add_unsanitized_options(${name})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
endfunction()

add_program(stopwatch stopwatch.c)
add_program(linux_reads word_reads.c crc_table.c peers/real_time.c linux_board.c)
add_program(fork_peer peers/fork.c)

# Each floor is a shared library, as libgaugerig is, so that the compiler cannot fold it into the loop.
function(add_floor name crc_source)
  add_library(${name} SHARED peers/floor.c ${crc_source})
  add_unsanitized_options(${name})
  target_compile_definitions(${name} PRIVATE ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
  target_link_options(${name} PRIVATE -Wl,-Bsymbolic)
  add_program(${name}_reads word_reads.c crc_table.c peers/real_time.c)
  target_link_libraries(${name}_reads PRIVATE ${name})
endfunction()
add_floor(floor_loop crc_loop.c)
add_floor(floor_table crc_table.c)
add_floor(floor_stored crc_table.c REMEMBERS_CRC)

pkg_check_modules(PEER_UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0 gobject-2.0)
add_program(umockdev_peer peers/umockdev.c)
target_link_libraries(umockdev_peer PRIVATE floor_table PkgConfig::PEER_UMOCKDEV)

if(SIMAVR_INCLUDE AND SIMAVR_LIBRARY)
  add_program(simavr_peer peers/simavr.c)
  target_include_directories(simavr_peer SYSTEM PRIVATE ${SIMAVR_INCLUDE})
  target_link_libraries(simavr_peer PRIVATE floor_table ${SIMAVR_LIBRARY})
endif()
