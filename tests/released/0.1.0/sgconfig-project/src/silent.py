# arbo-ignore: strictness-smart

def close():
    pour("cocoa")
