"""No output replaces anything that the run reads, or another output, however they are spelled."""

import itertools
import os
import zipfile
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
)

from support.layers import point, rows_of, write_vector


def table(file, name):
    """Return the destination that the dialog gives for a table in a GeoPackage."""
    return f"ogr:dbname='{file}' table=\"{name}\" (geom)"


def tables(file):
    """Return the number of rows in each table of a file."""
    dataset = gdal.OpenEx(str(file), gdal.OF_VECTOR)
    return {
        dataset.GetLayer(i).GetName(): dataset.GetLayer(i).GetFeatureCount()
        for i in range(dataset.GetLayerCount())
    }


def link(file, make):
    """Return a new name for a file, which `make` links to it."""
    other = file.with_name(f"link{len(list(file.parent.iterdir()))}{file.suffix}")
    make(file, other)
    return str(other)


def ogr_vrt(file):
    source = f'<SrcDataSource relativeToVRT="1">{file.name}</SrcDataSource>'
    file.with_suffix(".vrt").write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="drains">{source}</OGRVRTLayer></OGRVRTDataSource>'
    )
    return str(file.with_suffix(".vrt"))


def selection(file):
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(file)))
    layer.selectAll()
    return QgsProcessingFeatureSourceDefinition(layer.id(), True)


SPELLINGS = [
    str,
    os.path.relpath,
    lambda file: f"{file.parent}/../{file.parent.name}/./{file.name}",
    lambda file: link(file, os.symlink),
    lambda file: link(file, os.link),
    lambda file: f"{file}|layername=drains",
]
AS_INPUT = [
    *SPELLINGS,
    lambda file: f"{file}|layerid=0",
    lambda file: QgsVectorLayer(f"{file}|layername=drains|subset=d > 0"),
    lambda file: QgsVectorLayer(
        f"?layer=ogr:{file}:drains&query=SELECT * FROM drains", "v", "virtual"
    ),
    ogr_vrt,
    selection,
]
AS_OUTPUT = [
    *SPELLINGS,
    lambda file: str(file.with_suffix("")),
    lambda file: f"ogr:{file}",
    lambda file: table(file, "drains"),
    lambda file: table(os.path.relpath(file), "DRAINS"),
    lambda file: QgsProcessingOutputLayerDefinition(str(file)),
    lambda file: QgsProperty.fromExpression(f"'{file.parent}' || '/{file.name}'"),
]


def test_no_spelling_of_an_output_replaces_any_spelling_of_an_input(field):
    file = Path(field.vector())
    rng = np.random.default_rng(0)
    before = file.read_bytes()[100:]  # QGIS changes counters in the header by opening it
    for read, written in itertools.product(AS_INPUT, AS_OUTPUT):
        output = str(rng.choice(["OUTPUT", "REACHES", "OUTLET_POINTS"]))
        message = rf"^[^:]+ \({output}\): This output would overwrite [^.:]+ \(INPUT\)\."
        with pytest.raises(QgsProcessingException, match=message):
            field.run(INPUT=read(file), **{output: written(file)})
        QgsProject.instance().removeAllMapLayers()
    assert file.read_bytes()[100:] == before


def side_car_of_a_shapefile(field):
    shapefile = Path(field.vector(suffix=".shp"))
    return {"INPUT": str(shapefile), "REPORT": str(shapefile.with_suffix(".dbf"))}


def projection_of_a_grid(field):
    grid = str(field.path(".asc"))
    gdal.Translate(grid, field.parameters["DEM"])
    return {"DEM": grid, "OUTPUT": grid.replace(".asc", ".shp")}


def source_of_a_vrt_of_a_vrt(field):
    inner = str(field.path(".vrt"))
    outer = str(field.path(".vrt"))
    gdal.BuildVRT(inner, [field.parameters["DEM"]]).FlushCache()
    gdal.Warp(outer, inner, format="VRT")
    return {"DEM": outer, "REPORT": field.parameters["DEM"]}


def subdataset(field):
    file = str(field.path(".gpkg"))
    gdal.Translate(file, field.parameters["DEM"], creationOptions=["RASTER_TABLE=dem"])
    return {"DEM": QgsRasterLayer(f"GPKG:{file}:dem"), "OUTPUT": file}


def archive(field):
    file = field.path(".zip")
    with zipfile.ZipFile(file, "w") as packed:
        packed.write(field.parameters["DEM"], "dem.tif")
    return {"DEM": QgsRasterLayer(f"/vsizip/{file}/dem.tif"), "REPORT": str(file)}


def delimited_text(field):
    file = field.path(".csv")
    file.write_text("x,y\n500000,5700000\n")
    uri = f"{file.as_uri()}?xField=x&yField=y&crs=EPSG:32635"
    return {"OUTLETS": QgsVectorLayer(uri, "o", "delimitedtext"), "OUTPUT": str(file)}


def file_and_table(field):
    file = field.path(".gpkg")
    return {"OUTPUT": table(file, "a"), "REACHES": str(file)}


def one_table_twice(field):
    file = field.path(".gpkg")
    return {"OUTPUT": table(file, "a"), "REACHES": table(file, "A")}


@pytest.mark.parametrize(
    "clash",
    [
        side_car_of_a_shapefile,
        projection_of_a_grid,
        source_of_a_vrt_of_a_vrt,
        subdataset,
        archive,
        delimited_text,
        file_and_table,
        one_table_twice,
    ],
)
def test_all_that_lies_behind_a_layer_is_guarded(field, clash):
    values = field.values(**clash(field))
    before = set(field.folder.iterdir())
    with pytest.raises(
        QgsProcessingException, match="This output would overwrite .* Choose another"
    ):
        field.run(**values)
    assert not {file for file in set(field.folder.iterdir()) - before if file.suffix != ".xml"}


def test_tables_are_added_to_the_inputs_own_geopackage(field):
    file = field.vector()
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(file))
    for k in (0.1, 0.8):
        result = field.run(
            INPUT=layer, K=k, OUTPUT=table(file, "it's"), OUTLET_POINTS=table(file, "outlets")
        )
    assert tables(file) == {"drains": 7, "it's": 7, "outlets": 1}
    assert result.column("sd_q_ls") == approx(field.flows, rel=0.01)
    assert len(rows_of(layer)) == 7
    QgsProject.instance().removeAllMapLayers()


@pytest.mark.parametrize(
    "suffix", [".gpkg", ".shp", ".sqlite", ".kml", ".gml", ".fgb", ".ods", ".tab", ".gpkg.x", ""]
)
def test_an_earlier_output_that_is_loaded_is_replaced_and_the_new_one_is_loaded(field, suffix):
    import processing

    path = str(field.path(suffix))
    context = QgsProcessingContext()
    earlier = QgsVectorLayer(field.run(OUTPUT=path, INPUT=field.vector(field.rows[:3]))["OUTPUT"])
    assert len(rows_of(earlier)) == 3
    values = field.values(OUTPUT=QgsProcessingOutputLayerDefinition(path, QgsProject.instance()))
    outputs = processing.run("subdrain:assess", values, context=context, is_child_algorithm=True)
    name = outputs["OUTPUT"]
    assert len(rows_of(name)) == 7
    assert context.layerToLoadOnCompletionDetails(name).postProcessor() is not None


def test_a_fault_in_a_later_output_leaves_the_earlier_ones_as_they_were(field):
    first = field.path(".csv")
    first.write_text("old")
    raster = str(field.path(".gpkg"))
    gdal.Translate(raster, field.parameters["DEM"], creationOptions=["RASTER_TABLE=dem"])
    with pytest.raises(QgsProcessingException, match=r"\(OUTLET_POINTS\): Subdrain cannot write"):
        field.run(OUTPUT=str(first), OUTLET_POINTS=table(raster, "dem"))
    assert first.read_text() == "old"
    assert gdal.Open(raster).RasterCount == 1


def test_fields_that_a_geopackage_would_take_for_its_own(field):
    rows = [row | {"geom": "line"} for row in field.rows]
    result = field.run(INPUT=field.vector(rows, ".shp"), OUTPUT=str(field.path(".gpkg")))
    assert result.column("geom") == ["line"] * 7


def test_a_blank_optional_output_is_not_wanted(field):
    outlets = write_vector(field.path(".gpkg"), [{"wkt": point(0, 0)}])
    blank = QgsProcessingOutputLayerDefinition("")
    assert "REACHES" not in field.run(REACHES=blank, REPORT=blank, OUTLETS=outlets).outputs
