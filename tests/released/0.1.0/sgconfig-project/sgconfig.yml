ruleDirs:
  - rules
utilDirs:
  - utils
testConfigs:
  - testDir: checks
    snapshotDir: recorded
languageGlobs:
  python: ["*.recipe"]
