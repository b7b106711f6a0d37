# What `make install` installs. lib/gaugerig has the shape of the build directory, and every path from one part to
# another is relative, so the same code finds its parts in both, and an install can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(CMAKE_INSTALL_MESSAGE NEVER)
set(lib ${CMAKE_INSTALL_LIBDIR})
set(share ${CMAKE_INSTALL_DATADIR})
set(home ${lib}/gaugerig)
set(data ${share}/gaugerig)
set(lua_sources ${share}/lua/5.4)
set(lua_libraries ${lib}/lua/5.4/gaugerig)
set(cmake_package ${lib}/cmake/Gaugerig)
set(staging ${PROJECT_BINARY_DIR}/to_install)

# Both paths are within the install.
function(path_between result directory target)
  get_filename_component(directory ${directory} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
  get_filename_component(target ${target} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH path ${directory} ${target})
  string(REGEX REPLACE "/$" "" path ${path})
  set(${result} ${path} PARENT_SCOPE)
endfunction()

function(install_link link target)
  get_filename_component(directory ${link} DIRECTORY)
  path_between(path ${directory} ${target})
  file(MAKE_DIRECTORY ${staging}/${directory})
  file(CREATE_LINK ${path} ${staging}/${link} SYMBOLIC)
  install(FILES ${staging}/${link} DESTINATION ${directory})
endfunction()

# The library, for C.
install(TARGETS libgaugerig DESTINATION ${lib})
install(DIRECTORY harness/include/gaugerig DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

path_between(pc_to_prefix ${lib}/pkgconfig .)
path_between(prefix_to_lib . ${lib})
path_between(prefix_to_include . ${CMAKE_INSTALL_INCLUDEDIR})
configure_file(cmake/package/gaugerig.pc.in ${staging}/gaugerig.pc @ONLY)
install(FILES ${staging}/gaugerig.pc DESTINATION ${lib}/pkgconfig)

path_between(package_to_prefix ${cmake_package} .)
path_between(prefix_to_home . ${home})
configure_file(cmake/package/GaugerigConfig.cmake.in ${staging}/GaugerigConfig.cmake @ONLY)
configure_file(cmake/package/GaugerigCommand.cmake.in ${staging}/GaugerigCommand.cmake @ONLY)
# The package also serves projects that cross-compile, so it must suit any size of pointer.
write_basic_package_version_file(${staging}/GaugerigConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/Gaugerig.cmake ${staging}/GaugerigCommand.cmake ${staging}/GaugerigConfig.cmake
              ${staging}/GaugerigConfigVersion.cmake
        DESTINATION ${cmake_package})

# The command and the Lua module. The loader takes a module's $ORIGIN from the link through which it was opened.
path_between(module_to_lib ${lua_libraries} ${lib})
set_target_properties(gaugerig PROPERTIES INSTALL_RPATH $ORIGIN/..)
set_target_properties(lua_module PROPERTIES INSTALL_RPATH "$ORIGIN/${module_to_lib};$ORIGIN/..")
install(TARGETS gaugerig lua_module DESTINATION ${home})
install(TARGETS gaugerig-i2c-dev DESTINATION ${home}/preload)
if(TARGET gaugerig-avr)
  install(TARGETS gaugerig-avr DESTINATION ${home})
endif()
install(DIRECTORY lua/gaugerig DESTINATION ${lua_sources})
install_link(${CMAKE_INSTALL_BINDIR}/gaugerig ${home}/gaugerig)
install_link(${lua_libraries}/core.so ${home}/gaugerig.so)
install_link(${home}/libgaugerig.so ${lib}/libgaugerig.so.0)
install_link(${home}/share/lua ${lua_sources})
# Only our own headers: `gaugerig cc` must not put the whole of the prefix's include/ in front of a user's.
install_link(${home}/share/include/gaugerig ${CMAKE_INSTALL_INCLUDEDIR}/gaugerig)

set(data_sources harness/shims scripts examples udev)
set(data_names hal scripts examples udev)
foreach(source name IN ZIP_LISTS data_sources data_names)
  install(DIRECTORY ${source}/ DESTINATION ${data}/${name}
          PATTERN .clang-tidy EXCLUDE
          PATTERN build-image PERMISSIONS OWNER_WRITE OWNER_READ OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                                          WORLD_READ WORLD_EXECUTE)
  install_link(${home}/share/${name} ${data}/${name})
endforeach()

get_property(fixtures GLOBAL PROPERTY GAUGERIG_FIXTURES)
foreach(fixture ${fixtures})
  file(RELATIVE_PATH name ${PROJECT_BINARY_DIR} ${fixture})
  get_filename_component(directory ${name} DIRECTORY)
  install(FILES ${fixture} DESTINATION ${home}/${directory})
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/fixtures/chips DESTINATION ${home}/fixtures)

install(FILES ${PROJECT_BINARY_DIR}/help/gaugerig.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/help/gaugerig.bash DESTINATION ${share}/bash-completion/completions RENAME gaugerig)
install(FILES ${PROJECT_BINARY_DIR}/help/gaugerig.zsh DESTINATION ${share}/zsh/site-functions RENAME _gaugerig)
install(FILES ${PROJECT_BINARY_DIR}/help/gaugerig.fish DESTINATION ${share}/fish/vendor_completions.d)
install(FILES udev/60-gaugerig.rules DESTINATION lib/udev/rules.d)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
# The manual links to these.
install_link(${CMAKE_INSTALL_DOCDIR}/scripts ${data}/scripts)
install_link(${CMAKE_INSTALL_DOCDIR}/examples ${data}/examples)
install_link(${CMAKE_INSTALL_DOCDIR}/harness/include/gaugerig ${CMAKE_INSTALL_INCLUDEDIR}/gaugerig)

configure_file(cmake/package/finish_install.cmake.in ${staging}/finish_install.cmake @ONLY)
install(SCRIPT ${staging}/finish_install.cmake)
