/**
 * How `npm run package` packs the folder that scripts/package/desktop.mjs stages, to which the paths are relative.
 * The macOS and Windows parts have not been run.
 * @type {import('electron-builder').Configuration}
 */
export default {
  appId: 'app.bytegrid',
  copyright: 'The Bytegrid contributors',
  icon: 'resources/icon.png',
  directories: { output: '..', buildResources: 'extras' },
  files: ['**/*', '!extras', '!**/.{digest,licenses.json}', '!LICENSE', '!out/THIRD-PARTY-NOTICES.md'],
  asarUnpack: ['**/*.node', 'resources/**'],
  extraResources: ['LICENSE', { from: 'out/THIRD-PARTY-NOTICES.md', to: 'THIRD-PARTY-NOTICES.md' }],
  electronLanguages: ['en-US', 'en'],
  npmRebuild: false,
  publish: null,
  electronFuses: {
    // The bytegrid command is the app's Electron run as Node.
    runAsNode: true,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    resetAdHocDarwinSignature: true,
  },
  linux: {
    // electron-builder would download tools for a tarball or a .deb, so scripts/package/linux.mjs makes them.
    target: 'dir',
    executableName: 'bytegrid-app',
    extraFiles: [{ from: 'extras/bytegrid', to: 'bytegrid' }],
  },
  mac: {
    target: 'dmg',
    category: 'public.app-category.developer-tools',
    // The Dock's icon and Finder's Open With take only the types named here. This one covers every file, and its rank
    // keeps Bytegrid from becoming the program that opens them.
    extendInfo: {
      CFBundleDocumentTypes: [
        {
          CFBundleTypeName: 'Any file',
          CFBundleTypeRole: 'Viewer',
          LSHandlerRank: 'Alternate',
          LSItemContentTypes: ['public.data'],
        },
      ],
    },
    extraResources: [{ from: 'extras/bytegrid', to: 'bytegrid' }],
  },
  win: {
    target: ['nsis', 'zip'],
    extraFiles: [{ from: 'extras/bytegrid.cmd', to: 'bin/bytegrid.cmd' }],
  },
  nsis: { oneClick: false, allowToChangeInstallationDirectory: true },
};
