# Validates the bundle against the LV2 vocabularies, and shows that a planted fault is found.
find_program(SERDI serdi)
find_program(SORD_VALIDATE sord_validate)
find_path(LV2_DIR schemas.lv2 HINTS ${LV2_LIBDIR} PATHS /usr/lib /usr/lib64 PATH_SUFFIXES lv2)
if(NOT SERDI OR NOT SORD_VALIDATE OR NOT LV2_DIR)
  message("Skipped: needs serdi, sord_validate and the LV2 vocabularies")
  return()
endif()

set(vocabularies)
foreach(name atom core log options patch port-groups port-props presets resize-port schemas state
             ui units urid)
  file(GLOB files "${LV2_DIR}/${name}.lv2/*.ttl")
  list(APPEND vocabularies ${files})
endforeach()

function(validate result)
  execute_process(COMMAND "${SORD_VALIDATE}" ${vocabularies} ${ARGN}
                  OUTPUT_VARIABLE output ERROR_VARIABLE output)
  set(${result} "${output}" PARENT_SCOPE)
endfunction()

set(turtle "${BUNDLE}/manifest.ttl" "${BUNDLE}/kalm.ttl" "${BUNDLE}/presets.ttl")
foreach(file ${turtle})
  execute_process(COMMAND "${SERDI}" "${file}" OUTPUT_QUIET RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${file} is not well-formed")
  endif()
endforeach()

validate(report ${turtle})
if(NOT report MATCHES "^Found 0 errors")
  message(FATAL_ERROR "${report}")
endif()

file(WRITE planted.ttl "<urn:kalm:mono> <http://lv2plug.in/ns/lv2core#minorVersion> \"new\" .\n")
validate(report ${turtle} planted.ttl)
if(NOT report MATCHES "Found [1-9][0-9]* errors")
  message(FATAL_ERROR "The planted fault was not found: ${report}")
endif()
