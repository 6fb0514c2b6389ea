"""Whether CPython compiles each program. ../../programs/mod.rs has the protocol."""

import sys
import warnings


def verdict(program: bytes) -> str:
    try:
        compile(program.decode(), "program", "exec", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError) as error:
        return ascii(str(error))
    return "ok"


def main() -> None:
    warnings.simplefilter("ignore")
    for program in sys.stdin.buffer.read().split(b"\0")[:-1]:
        print(verdict(program))


if __name__ == "__main__":
    main()
