packages:
  - packages/*
  - apps/*
# Every dependency ships its binaries in a package, so none needs an install script.
ignoredBuiltDependencies: [esbuild, protobufjs, "@google/genai"]
