# Writes {"NAME", "CONTENT"sv}, to OUT for each pair of a name and a path in FILES.
set(entries "")
while(FILES)
  list(POP_FRONT FILES name path)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND entries "{\"${name}\", \"${escaped}\"sv},\n")
endwhile()
file(WRITE ${OUT} "${entries}")
