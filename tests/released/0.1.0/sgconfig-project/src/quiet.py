def close():
    pour("milk")  # arbo-ignore
    pour("water")  # ast-grep-ignore: strictness-smart
    # arbo-ignore: strictness-smart, strictness-cst because it is the last one
    pour("juice")
    # ast-grep-ignore
    pour("soup")
    pour("wine")  # arbo-ignore: pattern
