id: old-getter
snapshots:
  "class A { int a = b.getSize(); }":
    fixed: "class A { int a = b.size(); }"
