"""The script through which Excel for Mac starts Python: its sandbox lets VBA start nothing itself."""

from pathlib import Path


def mac_script(interpreter: str) -> str:
    """Returns the AppleScript that starts this interpreter, whose path is spelt in numbers to survive any encoding."""
    characters = ", ".join(str(ord(character)) for character in interpreter)
    launcher = Path(__file__).with_name("start_python.sh").read_text("ascii")
    escaped = launcher.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return (
        "on StartPython(request)\n"
        f"\tset interpreter to string id {{{characters}}}\n"
        f'\tset launcher to "{escaped}"\n'
        '\tdo shell script "/bin/sh -c " & quoted form of launcher & " skeena " & quoted form of interpreter & " " & '
        'quoted form of request & " > /dev/null 2>&1 &"\n'
        '\treturn ""\n'
        "end StartPython\n"
    )
