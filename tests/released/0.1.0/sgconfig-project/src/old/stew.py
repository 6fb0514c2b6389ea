stir("pan")
