packages:
  - packages/*
  - apps/*
  - benchmarks
  - examples
  - scripts/api
  - scripts/checks
  - scripts/chromium
  - docs/checks

# onnxruntime-node ships its CPU binaries; its install script only downloads CUDA libraries.
ignoredBuiltDependencies:
  - esbuild
  - onnxruntime-node
  - protobufjs
