"""Write the sample models: `python -m samples.make`."""

from pathlib import Path

from samples.make.excavation import excavation
from samples.make.office import office
from samples.make.towers import sheet

SAMPLES = {
    "excavation.ifc": excavation,
    "office.ifc": office,
    "sheet.ifc": sheet,
}

if __name__ == "__main__":
    for name, make in SAMPLES.items():
        print(make().write(Path(__file__).parents[1] / name))
