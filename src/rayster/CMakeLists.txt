# In the order that data flows. Each links only what lies before it.
foreach(folder base image scene io bvh gl render match diagnose api)
  add_subdirectory(${folder})
endforeach()
