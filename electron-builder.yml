# `npm run package` builds the installers of the system that it runs on, into dist/.
appId: org.chipbench.chipbench
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: dist
  buildResources: packaging
# The `dependencies` of package.json are added by themselves; all else is bundled in out/.
files:
  - out
  - '!out/main/*.bytecode'
  - '!node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSans|DejaVuSans-Bold).ttf'
extraResources:
  - examples
  - gateware
  - schemas
  - LICENSE
# serialport ships N-API binaries for every system, which load only from outside the archive.
npmRebuild: false
asarUnpack:
  - node_modules/@serialport/bindings-cpp/prebuilds/**
publish: null

linux:
  target: [AppImage, tar.gz]
  category: Science
  synopsis: Chip bring-up on the bench
mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.developer-tools
  # Signed ad hoc, since Apple silicon runs nothing unsigned. The hardened runtime would then
  # refuse Electron's own libraries.
  identity: '-'
  hardenedRuntime: false
win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
