packages:
  - packages/*
  - apps/*
  - benchmarks
  - examples

# onnxruntime-node ships its CPU binaries; its install script only downloads CUDA libraries.
ignoredBuiltDependencies:
  - esbuild
  - onnxruntime-node
  - protobufjs
