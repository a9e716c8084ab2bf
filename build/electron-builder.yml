appId: org.faultline.workbench
productName: Faultline
directories:
  output: release
  buildResources: build
files:
  - dist/node/**
  - dist/preload/**
  - dist/renderer/**
  - "!node_modules/better-sqlite3-node20/**"
  - "!node_modules/better-sqlite3/{deps,src,build}/**"
  - "!node_modules/pdfmake/{build,fonts,src}/**"
  - "!node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSansCondensed|DejaVuSansCondensed-Bold|DejaVuSansMono|DejaVuSansMono-Bold).ttf"
  - "!**/*.map"
# Worker threads and native code need real files; core/project/modules.ts loads them from here.
asarUnpack:
  - dist/node/**
  - node_modules/**
# better-sqlite3 13 ships Node-API binaries that Electron loads as they are.
npmRebuild: false
electronFuses:
  runAsNode: false
  enableCookieEncryption: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: faultline
    name: Faultline project
    description: Faultline project
    mimeType: application/x-faultline
    role: Editor
publish: null
linux:
  target: [AppImage, tar.gz]
  category: Science
  executableName: faultline-workbench
mac:
  target: [dmg]
  category: public.app-category.developer-tools
win:
  target: [nsis]
nsis:
  # A file association needs an installation for the whole machine.
  perMachine: true
  oneClick: false
