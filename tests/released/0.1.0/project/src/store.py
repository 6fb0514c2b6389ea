def read(cache):
    first = fetch("größe", 1)
    second = fetch("name", retry=True)
    # arbo-ignore: old-fetch
    third = fetch("kept")
    fetch("one "
          "text", f"{cache}")
    return first + first, second, third


def read_again(cache):
    return fetch('new', cache)
