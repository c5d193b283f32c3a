"""One wall as STEP text, for shapes and slips that no library will write.

It is 8 m by 0.2 m by 2.8 m from the origin, in millimetres. `[CLASS(...)]` stands for a new instance.
"""

import re

_LINES = {
    1: "CARTESIANPOINT((0.,0.,0.))",
    2: "AXIS2PLACEMENT3D(#1,$,$)",
    3: "DIRECTION((0.,0.,1.))",
    4: "GEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.001,#2,$)",
    5: "UNITASSIGNMENT(([SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)],[SIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)]))",
    6: "PROJECT('0000000000000000000006',$,'p',$,$,$,$,(#4),#5)",
    7: "LOCALPLACEMENT($,#2)",
    8: "RECTANGLEPROFILEDEF(.AREA.,$,[AXIS2PLACEMENT2D([CARTESIANPOINT((4000.,100.))],$)],8000.,200.)",
    9: "EXTRUDEDAREASOLID(#8,#2,#3,2800.)",
    10: "SHAPEREPRESENTATION(#4,'Body','SweptSolid',(#9))",
    11: "PRODUCTDEFINITIONSHAPE($,$,(#10))",
    12: "WALL('0000000000000000000012',$,'w',$,$,#7,#11,$,$)",
}
HEADER = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));"


def wall(lines=None, header=HEADER):
    """With `lines` added, or put in place of those with their numbers."""
    instances = _LINES | (lines or {})

    def made(match):
        instances[number := max(100, *instances) + 1] = match[1]
        return f"#{number}"

    for number in list(instances):
        while "[" in instances[number]:
            instances[number] = re.sub(r"\[([^\[\]]*)\]", made, instances[number])
    data = "".join(f"#{number}=IFC{line};\n" for number, line in instances.items())
    return f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n".encode()


def reals(values):
    return f"({','.join(str(float(value)) for value in values)})"


def point(*coordinates):
    return f"[CARTESIANPOINT({reals(coordinates)})]"


def direction(*ratios):
    return f"[DIRECTION({reals(ratios)})]"


def axes(x=0, y=0, z=0):
    return f"[AXIS2PLACEMENT3D({point(x, y, z)},$,$)]"


def rectangle(left, right, front=0, back=200):
    centre = f"[AXIS2PLACEMENT2D({point((left + right) / 2, (front + back) / 2)},$)]"
    return f"[RECTANGLEPROFILEDEF(.AREA.,$,{centre},{right - left:.1f},{back - front:.1f})]"


def box(left, right, front=0, back=200, bottom=0, top=2800):
    return (
        f"[EXTRUDEDAREASOLID({rectangle(left, right, front, back)},{axes(z=bottom)},#3,{top - bottom:.1f})]"
    )


def shape(items, identifier="Body", kind="SweptSolid"):
    return f"[SHAPEREPRESENTATION(#4,'{identifier}','{kind}',({items}))]"


def shapes(*representations):
    """The line that gives the wall these."""
    return {11: f"PRODUCTDEFINITIONSHAPE($,$,({','.join(representations)}))"}


def product(entity, number, representation=""):
    definition = f"[PRODUCTDEFINITIONSHAPE($,$,({representation}))]" if representation else "$"
    return {number: f"{entity}('{number:022}',$,$,$,$,#7,{definition},$,$)"}


def relation(entity, number, one, other):
    return {number: f"{entity}('{number:022}',$,$,$,{one},{other})"}
