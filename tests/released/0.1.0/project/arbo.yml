version: 1
ruleDirs: [rules]
utilDirs: [utils]
testConfigs:
  - testDir: rule-tests
    snapshotDir: __snapshots__
languageGlobs:
  python: ["*.task"]
builtinRules: false
severity:
  old-getter: error
  never-runs: "off"
