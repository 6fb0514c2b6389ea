stir("bowl")
