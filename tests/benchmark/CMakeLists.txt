# The programs that table.lua times. It builds the firmware itself, with `gaugerig cc`.
function(add_program name)
  add_executable(${name} ${ARGN})
  add_guest_options(${name})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
endfunction()

add_program(stopwatch stopwatch.c)
add_program(linux_reads word_reads.c crc_table.c peers/real_time.c linux_board.c)
add_program(fork_peer peers/fork.c)

# Each floor is a shared library, as libgaugerig is, so that the compiler cannot fold it into the loop.
foreach(crc loop table)
  add_library(floor_${crc} SHARED peers/floor.c crc_${crc}.c)
  add_guest_options(floor_${crc})
  target_include_directories(floor_${crc} PRIVATE ${PROJECT_SOURCE_DIR}/harness/include)
  target_link_options(floor_${crc} PRIVATE -Wl,-Bsymbolic)
  add_program(floor_${crc}_reads word_reads.c crc_table.c peers/real_time.c)
  target_link_libraries(floor_${crc}_reads PRIVATE floor_${crc})
endforeach()

pkg_check_modules(PEER_UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0 gobject-2.0)
add_program(umockdev_peer peers/umockdev.c)
target_link_libraries(umockdev_peer PRIVATE floor_table PkgConfig::PEER_UMOCKDEV)

if(SIMAVR_INCLUDE AND SIMAVR_LIBRARY)
  add_program(simavr_peer peers/simavr.c)
  target_include_directories(simavr_peer SYSTEM PRIVATE ${SIMAVR_INCLUDE})
  target_link_libraries(simavr_peer PRIVATE floor_table ${SIMAVR_LIBRARY})
endif()
