# Holds the output of PRINTER to the lines of RELEASED, in any order.
execute_process(COMMAND "${PRINTER}" OUTPUT_VARIABLE text RESULT_VARIABLE status
                OUTPUT_STRIP_TRAILING_WHITESPACE)
string(REPLACE "\n" ";" present "${text}")
file(STRINGS "${RELEASED}" released)
if(NOT status EQUAL 0 OR NOT released)
  message(FATAL_ERROR "Cannot compare ${PRINTER} with ${RELEASED}")
endif()

set(broken ${released})
list(REMOVE_ITEM broken ${present})
if(broken)
  list(JOIN broken "\n  " lines)
  message(FATAL_ERROR "These were released, and must stay as they are:\n  ${lines}")
endif()

list(REMOVE_ITEM present ${released})
if(present)
  list(JOIN present "\n  " lines)
  message(FATAL_ERROR "These are new. Add them to ${RELEASED}:\n  ${lines}")
endif()
