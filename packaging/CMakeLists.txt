include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS excc excc-check)
install(FILES excc.1 excc-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
foreach(program excc excc-check)
  install(FILES completion.bash RENAME ${program}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
install(FILES completion.zsh RENAME _excc DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(DIRECTORY ../editors DESTINATION ${CMAKE_INSTALL_DATADIR}/excc)
# Laid out as in the checkout, so that the links between the pages work.
install(FILES ../README.md TYPE DOC)
install(DIRECTORY ../docs ../examples TYPE DOC)
install(FILES ../bench/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/bench)
install(DIRECTORY ../test/paper DESTINATION ${CMAKE_INSTALL_DOCDIR}/test)
install(DIRECTORY ../api/sample DESTINATION ${CMAKE_INSTALL_DOCDIR}/api)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/excc)
install(TARGETS excc_api EXPORT excc INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../api/excc TYPE INCLUDE)
install(EXPORT excc NAMESPACE excc:: FILE exccConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(exccConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/exccConfigVersion.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "excc maintainers")
set(CPACK_PACKAGE_DESCRIPTION "excc compiles a small language with exceptions and state, and
decides whether two programs are equal. It answers with a proof that a small
kernel has checked, or with a counterexample. This package has excc,
excc-check, the library and the manual.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY >=)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "nodejs, node-acorn, node-eslint-scope")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "coq, texlive-latex-base")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/DebianLayout.cmake)
include(CPack)
