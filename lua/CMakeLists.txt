pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
pkg_check_modules(LIBDW REQUIRED IMPORTED_TARGET libdw libelf)

file(GLOB core_sources CONFIGURE_DEPENDS core/*.c)
list(FILTER core_sources EXCLUDE REGEX "/line_editor[.]c$")
add_library(lua_core OBJECT ${core_sources})
target_link_libraries(lua_core PUBLIC libgaugerig ${CMAKE_DL_LIBS} PRIVATE PkgConfig::LIBDW)
target_include_directories(lua_core SYSTEM PUBLIC ${LUA_INCLUDE_DIRS})
target_compile_definitions(lua_core PRIVATE GR_VERSION="${PROJECT_VERSION}")
target_compile_options(lua_core PUBLIC ${GAUGERIG_WARNINGS})

add_executable(gaugerig gaugerig_command.c core/line_editor.c)
target_link_libraries(gaugerig PRIVATE lua_core PkgConfig::LUA)
target_link_options(gaugerig PRIVATE -Wl,-z,now)
set_target_properties(gaugerig PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# For a stock interpreter, which brings its own Lua and its own readline. It is never unloaded, because libgaugerig
# leaves a signal stack behind.
add_library(lua_module MODULE core/line_editor.c)
target_link_libraries(lua_module PRIVATE lua_core)
target_link_options(lua_module PRIVATE -Wl,-z,nodelete)
set_target_properties(lua_module PROPERTIES
  PREFIX ""
  OUTPUT_NAME gaugerig
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(GAUGERIG_LIBEDIT "Edit the console's lines with libedit, if it is installed" ON)
if(GAUGERIG_LIBEDIT)
  pkg_check_modules(LIBEDIT IMPORTED_TARGET libedit)
endif()
if(GAUGERIG_LIBEDIT AND LIBEDIT_FOUND)
  target_link_libraries(gaugerig PRIVATE PkgConfig::LIBEDIT)
  target_compile_definitions(gaugerig PRIVATE GR_WITH_LIBEDIT)
endif()

# The command looks in share/ beside itself. Relative links keep working if the checkout is moved.
function(link_into_share name source)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
  get_filename_component(share ${PROJECT_BINARY_DIR}/share REALPATH)
  get_filename_component(source ${source} REALPATH)
  file(RELATIVE_PATH target ${share} ${source})
  file(CREATE_LINK ${target} ${share}/${name} SYMBOLIC)
endfunction()
link_into_share(lua ${PROJECT_SOURCE_DIR}/lua)
link_into_share(hal ${PROJECT_SOURCE_DIR}/harness/shims)
link_into_share(include ${PROJECT_SOURCE_DIR}/harness/include)
foreach(name scripts examples udev)
  link_into_share(${name} ${PROJECT_SOURCE_DIR}/${name})
endforeach()

# The command describes itself.
file(GLOB command_sources CONFIGURE_DEPENDS gaugerig/command/*.lua)
set(help ${PROJECT_BINARY_DIR}/help)
set(help_files ${help}/gaugerig.1 ${help}/gaugerig.bash ${help}/gaugerig.zsh ${help}/gaugerig.fish)
add_custom_command(
  OUTPUT ${help_files}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${help}
  COMMAND gaugerig --write-help-files ${help}
  DEPENDS gaugerig ${command_sources}
  VERBATIM)
add_custom_target(help_files ALL DEPENDS ${help_files})
