# cmake -DWEIGHTS=file -DTEMPLATE=file -DOUTPUT=file -P EmbedWeights.cmake
file(SIZE "${WEIGHTS}" byte_count)
file(READ "${WEIGHTS}" digits HEX)
string(REGEX REPLACE "(..)(..)(..)(..)" "0x\\4\\3\\2\\1,\n" words "${digits}")
configure_file("${TEMPLATE}" "${OUTPUT}" @ONLY)
file(TOUCH "${OUTPUT}")
