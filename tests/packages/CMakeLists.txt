include(../support/Scenario.cmake)

# The checks in ci_only.py need root, an emulator or a second build; .ci/run calls them.
set(scenarios prefix destdir user library tarball deb)
kalm_add_scenarios(installs.py ${scenarios})
kalm_add_scenarios(configurations.py folders without_editor without_vst last_lines)
kalm_add_scenarios(distributions.py apt_without_dpf apt_without_lists without_apt)
kalm_add_scenarios(ci_runner.py ci_summary)

# Each writes its list of installed files into the build folder.
list(TRANSFORM scenarios PREPEND packages_)
set_tests_properties(${scenarios} PROPERTIES RESOURCE_LOCK install_manifest)
