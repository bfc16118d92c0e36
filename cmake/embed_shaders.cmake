# cmake -DFOLDER=shaders -DOUTPUT=file.cpp -P embed_shaders.cmake
# Writes a source file that holds every shader as a string.
file(GLOB_RECURSE names RELATIVE ${FOLDER} ${FOLDER}/*)
set(entries "")
foreach(name IN LISTS names)
  file(READ ${FOLDER}/${name} text)
  string(APPEND entries "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"rayster/gl/shader_source.hpp\"
const rayster::gl::ShaderFiles& rayster::gl::embedded_shaders() {
static const ShaderFiles files{
${entries}};
return files;
}
")
