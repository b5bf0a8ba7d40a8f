packages:
  - packages/*
  - examples
  - test

# Every dependency ships its binaries inside the package, so none needs an install script.
ignoredBuiltDependencies:
  - "@nestjs/core"
  - dtrace-provider
  - esbuild
  - msgpackr-extract
