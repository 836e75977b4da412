"""`python -m skeena_xl.templates`, in a checkout: generates the templates and the references."""

from skeena_xl import shipped
from skeena_xl.analyses.risk.template import EXAMPLE_PLANS
from skeena_xl.catalogue import every_template
from skeena_xl.templates.building import build
from skeena_xl.templates.reference import function_reference, input_references

if __name__ == "__main__":
    for template in (*every_template(), *EXAMPLE_PLANS):
        build(template, shipped.template_path(template.name))
    for name, text in {**input_references(), "functions.md": function_reference()}.items():
        (shipped.folder().parent / "docs" / name).write_text(text, "utf-8", newline="\n")
