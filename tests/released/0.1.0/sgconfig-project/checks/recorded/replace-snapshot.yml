id: replace
snapshots:
  oven.heat(20):
    fixed: big_oven.heat(20)
    labels:
    - source: oven.heat(20)
      style: primary
      start: 0
      end: 13
