"""`python -m skeena_xl.templates`, in a checkout: generates the templates and the input reference."""

from skeena_xl import shipped
from skeena_xl.templates.building import build
from skeena_xl.templates.definitions import DEFINITIONS
from skeena_xl.templates.reference import input_reference

if __name__ == "__main__":
    for template in DEFINITIONS:
        build(template, shipped.template_path(template.name))
    (shipped.folder().parent / "docs" / "inputs.md").write_text(input_reference(), "utf-8", newline="\n")
