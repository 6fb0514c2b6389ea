stir("pot")
