# cmake -DPROGRAM=rayster -DVERSION=1.2.3 -DOUTPUT=rayster.1.gz -P man_page.cmake
# Writes the man page from the program's own --help, so that the two cannot differ.
set(page ".TH RAYSTER 1 \"\" \"rayster ${VERSION}\" \"User Commands\"
.SH NAME
rayster \\- render a scene by rasterizing and by ray tracing through one camera
")

function(add_help title)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "${PROGRAM}" "rayster" help "${help}")
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" help "${help}")
  set(page "${page}.SH ${title}\n.nf\n${help}.fi\n" PARENT_SCOPE)
endfunction()

add_help(DESCRIPTION)
foreach(command render match view info selftest)
  string(TOUPPER "rayster ${command}" title)
  add_help("${title}" ${command})
endforeach()
string(APPEND page ".SH SEE ALSO
The manual is in share/doc/rayster and the example scenes are in share/rayster/scenes, under the
prefix that rayster is installed in.
")

cmake_path(REMOVE_EXTENSION OUTPUT LAST_ONLY OUTPUT_VARIABLE plain)
file(WRITE ${plain} "${page}")
file(ARCHIVE_CREATE OUTPUT ${OUTPUT} PATHS ${plain} FORMAT raw COMPRESSION GZip)
