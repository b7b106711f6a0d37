file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(emulators OBJECT ${sources})
target_include_directories(emulators PUBLIC .)
target_compile_options(emulators PRIVATE -ffreestanding ${GAUGERIG_WARNINGS})
