# Script: writes the bytes of INPUT to OUTPUT as 0x2f,0x2a,... with a comma after each.
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
file(WRITE ${OUTPUT} "${bytes}\n")
