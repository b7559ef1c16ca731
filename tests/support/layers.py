"""Real files for the algorithms, and running them as a script would."""

from dataclasses import dataclass
from itertools import count

import numpy as np
from osgeo import gdal, ogr, osr
from qgis.core import (
    NULL,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

from support.land import comb
from support.networks import REFERENCE, plane

UTM, WEST, SOUTH = 32635, 500_000, 5_700_000
DRIVERS = {
    ".gpkg": "GPKG",
    ".shp": "ESRI Shapefile",
    ".geojson": "GeoJSON",
    ".kml": "KML",
    ".dxf": "DXF",
}
_numbers = count()


def crs(code):
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(code)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def coordinates(points):
    return ", ".join(" ".join(map(str, (x + WEST, y + SOUTH, *more))) for x, y, *more in points)


def line(*points):
    return f"LINESTRING {'Z' * (len(points[0]) == 3)} ({coordinates(points)})"


def multiline(*parts):
    return f"MULTILINESTRING ({', '.join(f'({coordinates(part)})' for part in parts)})"


def point(x, y):
    return f"POINT ({coordinates([(x, y)])})"


def write_vector(path, rows, epsg=UTM, options=(), declared=True):
    """Rows are dicts, with WKT in UTM under "wkt". A column with any text in it is text."""
    shapes = [ogr.CreateGeometryFromWkt(row["wkt"]) if row.get("wkt") else None for row in rows]
    kinds = {shape.GetGeometryType() for shape in shapes if shape}
    widest = max(kinds, key=lambda kind: (ogr.GT_Flatten(kind), ogr.GT_HasZ(kind)), default=2)
    source = ogr.GetDriverByName(DRIVERS[path.suffix]).CreateDataSource(str(path))
    layer = source.CreateLayer("drains", crs(epsg) if declared else None, widest, list(options))
    names = list(dict.fromkeys(name for row in rows for name in row if name != "wkt"))
    for name in names * (path.suffix != ".dxf"):
        types = {type(row.get(name)) for row in rows} - {type(None)}
        kind = ogr.OFTString if str in types else ogr.OFTInteger if types == {int} else ogr.OFTReal
        layer.CreateField(ogr.FieldDefn(name, kind))
    to_crs = osr.CoordinateTransformation(crs(UTM), crs(epsg))
    for row, shape in zip(rows, shapes):
        feature = ogr.Feature(layer.GetLayerDefn())
        for name in names * (path.suffix != ".dxf"):
            if row.get(name) is not None:
                feature.SetField(name, row[name])
        if shape:
            if epsg != UTM:
                shape.Transform(to_crs)
            feature.SetGeometry(ogr.ForceTo(shape, widest))
        layer.CreateFeature(feature)
    return str(path)


def write_raster(
    path, surface, bounds=(-20, -20, 180, 220), cell=5, kind=gdal.GDT_Float32, epsg=UTM, **band
):
    """A function of local x and y. `band` may give nodata, scale and offset."""
    left, bottom, right, top = bounds
    corners = np.array([(left, bottom), (right, top), (left, top), (right, bottom)]) + (WEST, SOUTH)
    there = osr.CoordinateTransformation(crs(UTM), crs(epsg)).TransformPoints(corners.tolist())
    (x0, y0, _), (x1, y1, _) = np.min(there, axis=0), np.max(there, axis=0)
    width, height = round((right - left) / cell), round((top - bottom) / cell)
    dx, dy = (x1 - x0) / width, (y1 - y0) / height
    x, y = np.meshgrid(x0 + dx * (np.arange(width) + 0.5), y1 - dy * (np.arange(height) + 0.5))
    if epsg != UTM:
        back = osr.CoordinateTransformation(crs(epsg), crs(UTM))
        x, y, _ = np.array(back.TransformPoints(np.c_[x.ravel(), y.ravel()].tolist())).T
    values = (surface(x - WEST, y - SOUTH) + 0.0 * x).astype(float)
    raster = gdal.GetDriverByName("GTiff").Create(str(path), width, height, 1, kind)
    raster.SetSpatialRef(crs(epsg))
    raster.SetGeoTransform((x0, dx, 0, y1, 0, -dy))
    raster.WriteRaster(0, 0, width, height, values.tobytes(), buf_type=gdal.GDT_Float64)
    for name, method in (
        ("nodata", "SetNoDataValue"),
        ("scale", "SetScale"),
        ("offset", "SetOffset"),
    ):
        if name in band:
            getattr(raster.GetRasterBand(1), method)(band[name])
    return str(path)


class Log(QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__()
        self.lines, self.warnings = [], []
        if cancel_at is not None:
            self.progressChanged.connect(lambda done: done >= cancel_at and self.cancel())

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)


def rows_of(layer):
    layer = QgsVectorLayer(str(layer)) if not isinstance(layer, QgsVectorLayer) else layer
    assert layer.isValid()
    names = layer.fields().names()
    return [
        {name: None if cell == NULL else cell for name, cell in zip(names, feature.attributes())}
        | {"geometry": feature.geometry()}
        for feature in layer.getFeatures()
    ]


@dataclass
class Run:
    outputs: dict
    log: Log

    def __getitem__(self, name):
        return self.outputs[name]

    def rows(self, output="OUTPUT"):
        return rows_of(self.outputs[output])

    def column(self, name, output="OUTPUT"):
        return [row[name] for row in self.rows(output)]

    def named(self, name):
        return next(row for row in self.rows() if row["name"] == name)


def run(algorithm, parameters, log=None, **more):
    import processing

    log, context = log or Log(), QgsProcessingContext()
    context.setProject(QgsProject.instance())
    values = {"OUTPUT": "memory:", **parameters, **more}
    return Run(processing.run(f"subdrain:{algorithm}", values, feedback=log, context=context), log)


def batch(field, table=None, log=None, **changes):
    values = {**field.parameters, "OUTPUT_FOLDER": str(field.folder / "out"), "SUMMARY": "memory:"}
    if table is not None:
        (field.folder / "jobs.csv").write_text(table, encoding="utf-8")
        values["JOBS"] = str(field.folder / "jobs.csv")
    return run("batch", values | changes, log)


class FlatField:
    """A comb on flat, noisy ground, as files. Its outlet is at (0, 0)."""

    def __init__(self, folder, ground):
        self.folder = folder
        self.rows = [
            {"name": name, "holes": int(name != "main"), "wkt": line(*points)}
            for name, points in comb().items()
        ]
        self.dem = self.raster(ground)

    def path(self, suffix):
        return self.folder / f"file{next(_numbers)}{suffix}"

    def raster(self, surface):
        return write_raster(self.path(".tif"), surface, (-40, -40, 260, 220), cell=1)

    def vector(self, rows, suffix=".gpkg"):
        return write_vector(self.path(suffix), rows)

    def run(self, algorithm, after=None, **changes):
        """`after` is the run whose output is this one's input."""
        drains = after["OUTPUT"] if after else self.vector(self.rows)
        return run(algorithm, {"INPUT": drains, "DEM": self.dem, "DRAINAGE_RATE": 10} | changes)


class Field:
    """A reference network. Change `rows` or `parameters`, then `run`."""

    def __init__(self, folder, name="free"):
        self.folder, self.case = folder, REFERENCE[name]
        self.ground, self.water = plane(*self.case["ground"]), plane(*self.case["water"])
        self.rows = [
            {
                "name": drain["name"],
                "d": float(drain["d_mm"]),
                "wkt": line(drain["from"], drain["to"]),
            }
            for drain in self.case["drains"]
        ]
        self.parameters = {
            "DEM": self.raster(self.ground),
            "GROUNDWATER": self.raster(self.water),
            "DIAMETER_FIELD": "d",
            "K": self.case["k"],
            "PHI": self.case["phi"],
            "OUTLET_LEVEL": self.case.get("outlet_level"),
        }

    def path(self, suffix):
        return self.folder / f"file{next(_numbers)}{suffix}"

    def raster(self, surface, **options):
        return write_raster(self.path(".tif"), surface, **options)

    def vector(self, rows=None, suffix=".gpkg", **options):
        return write_vector(self.path(suffix), self.rows if rows is None else rows, **options)

    def with_inverts(self):
        """Give the rows invert fields, and Z."""
        for row, drain in zip(self.rows, self.case["drains"]):
            ends = [(*end, self.ground(*end) - 1.1) for end in (drain["from"], drain["to"])]
            row.update(wkt=line(*ends), up=ends[0][2], down=ends[1][2])
        return {"INVERT_SOURCE": 1, "INVERT_START_FIELD": "up", "INVERT_END_FIELD": "down"}

    def values(self, **changes):
        return {"INPUT": changes.get("INPUT") or self.vector(), **self.parameters, **changes}

    def run(self, algorithm="assess", log=None, **changes):
        return run(algorithm, self.values(**changes), log)

    @property
    def flows(self):
        return [expected["q_ls"] for expected in self.case["expected"].values()]
