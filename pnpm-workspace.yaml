packages:
  - packages/*
  - apps/*
  - benchmarks
  - examples
  - scripts/api
  - scripts/checks
  - docs/checks

# onnxruntime-node ships its CPU binaries; its install script only downloads CUDA libraries.
ignoredBuiltDependencies:
  - esbuild
  - onnxruntime-node
  - protobufjs
