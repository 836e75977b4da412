"""The calls that the add-in makes to Windows and to xlwings' DLL, as that DLL's source has them."""

import importlib.metadata
import ntpath

from pyopenvba.interpreter._values import NOTHING

_FAILED = -2147467259


class Windows:
    def __init__(self, interpreter, bits, server):
        scripts = ntpath.dirname(interpreter)
        self.dll = ntpath.join(ntpath.dirname(scripts), f"xlwings{bits}-{importlib.metadata.version('xlwings')}.dll")
        self.folder = "C:\\Почта"
        self.folders = {self.folder, scripts}
        self.programs = {interpreter, "C:\\Почта\\python.exe"}
        self.loaded = set()
        self.started = []
        self.running = set()
        self.written_back = None
        self.reverses_tracebacks = True
        self._server = server

    def LoadLibraryW(self, path):
        found = ntpath.normpath(path) == self.dll
        if found:
            self.loaded.add(ntpath.basename(path))
        return int(found)

    def GetCurrentDirectoryW(self, room, buffer):
        assert len(self.folder) < room <= len(buffer)
        self.written_back = self.folder + buffer[len(self.folder) :]
        return len(self.folder)

    def SetCurrentDirectoryW(self, folder):
        found = ntpath.normpath(folder) in self.folders
        if found:
            self.folder = ntpath.normpath(folder)
        return int(found)

    def XLPyDLLActivateAuto(self, answer, command, mode):
        """Mode -1 stops the server of that command, 0 finds it, and 1 starts it if need be."""
        if mode == -1:
            self.running.discard(command)
        if mode == 1 and command not in self.running:
            _, program, arguments = command.split('"')
            program = ntpath.normpath(ntpath.join(self.folder, program))
            if program not in self.programs or command.count("$(") != 1:
                self.written_back = f"Could not create Python process.\nCommand: {command}"
                return _FAILED
            self.started.append(f'"{program}"{arguments}')
            self.running.add(command)
        self.written_back = self._server if command in self.running else NOTHING
        return 0

    def describe(self, trace):
        """An exception in the server, as VBA's Err.Description has it."""
        if self.reverses_tracebacks:
            return "\n".join(line for line in reversed(trace.splitlines()[1:]) if line)
        return f"Unexpected Python Error: {trace}"
