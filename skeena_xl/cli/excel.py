"""The `addin` and `doctor` commands."""

import argparse

from skeena_xl.addin import building, installing
from skeena_xl.addin.doctor import examine
from skeena_xl.cli.terminal import DIFFERENT, DONE


def build(options: argparse.Namespace) -> int:
    building.build(options.file)
    print(f"Built {options.file}. It starts {building.current_settings().interpreter}.")
    return DONE


def install(options: argparse.Namespace) -> int:
    for path in installing.install():
        print(f"Installed {path}")
    print("Restart Excel, and look for the Skeena tab.")
    return DONE


def remove(options: argparse.Namespace) -> int:
    print("\n".join(f"Removed {path}" for path in installing.remove()) or "The add-in was not installed.")
    return DONE


def doctor(options: argparse.Namespace) -> int:
    findings = examine()
    print(*findings, sep="\n")
    return DONE if all(finding.sound for finding in findings) else DIFFERENT
