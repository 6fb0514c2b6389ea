id: old-getter
valid: ["class A { int a = b.size(); }"]
invalid: ["class A { int a = b.getSize(); }"]
