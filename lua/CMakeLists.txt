pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)

file(GLOB core_sources CONFIGURE_DEPENDS core/*.c)
add_executable(gaugerig gaugerig_command.c ${core_sources})
target_link_libraries(gaugerig PRIVATE libgaugerig PkgConfig::LUA)
target_compile_definitions(gaugerig PRIVATE GR_VERSION="${PROJECT_VERSION}")
target_compile_options(gaugerig PRIVATE ${GAUGERIG_WARNINGS})
set_target_properties(gaugerig PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The command looks in share/ beside itself. Relative links keep working if the checkout is moved.
function(link_into_share name source)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
  get_filename_component(share ${PROJECT_BINARY_DIR}/share REALPATH)
  get_filename_component(source ${source} REALPATH)
  file(RELATIVE_PATH target ${share} ${source})
  file(CREATE_LINK ${target} ${share}/${name} SYMBOLIC)
endfunction()
link_into_share(lua ${PROJECT_SOURCE_DIR}/lua)
link_into_share(include ${PROJECT_SOURCE_DIR}/harness/include)
