id: replace
valid:
  - oven.cool(20)
invalid:
  - oven.heat(20)
