"""A mistake that the driver can see is a short exception that begins with our sentence."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from pyspark.errors import UnsupportedOperationException
from pyspark.sql import SparkSession

from grids import Table, free_port, properties, unique
from test_converters import load, save


@contextmanager
def refused(start: str) -> Iterator[None]:
    with pytest.raises(UnsupportedOperationException) as raised:
        yield
    # Spark Connect's server adds its stack trace to every exception, unless told not to.
    sentence = str(raised.value).split("\n\nJVM stacktrace:")[0]
    assert re.match(start, sentence)
    assert "\n" not in sentence


def test_mistakes_about_a_table(table: Table) -> None:
    with refused(f".*{table.name}.* does not exist"):
        table.read().collect()
    table.create("id BIGINT, name STRING")
    with refused("Unknown option"):
        table.read(**{"read.batch.sise": "1"}).collect()
    with refused(r"Option read\.batch\.size cannot be 'many'"):
        table.read(**{"read.batch.size": "many"}).collect()
    with refused("The schema does not match"):
        table.spark.read.format("grid").schema("id DATE").load(**table.options).collect()
    with refused("The schema does not match"):
        wrong = table.spark.sql("SELECT 'x' AS id, 'y' AS name")
        wrong.write.format("grid").save(mode="append", **table.options)


@pytest.mark.parametrize("table", ["accumulo"], indirect=True)
def test_mistakes_in_statements_and_streams(table: Table, tmp_path: Path) -> None:
    spark = table.spark
    with refused(".* key"):
        spark.sql(f"CREATE TABLE {table} (id INT, name STRING)")
    with refused(".* key"):
        spark.sql(f"CREATE TABLE {table} AS SELECT 1 AS id")
    table.create("id BIGINT, name STRING")
    with refused(".* key"):
        spark.sql(f"ALTER TABLE {table} DROP COLUMN id")
    with refused(".* change"):
        spark.readStream.format("grid").load(**table.options).printSchema()
    with refused(".* staging"):
        bulk = {"write.mode": "bulk", "bulk.staging": "nowhere://x/y"}
        table.read().write.format("grid").save(mode="append", **table.options, **bulk)
    with refused("Unknown option"):
        stream = spark.readStream.format("rate").load().writeStream.format("grid")
        stream.start(checkpointLocation=str(tmp_path), kee="value", **table.options)


def test_mistakes_about_the_connection(spark: SparkSession, tmp_path: Path) -> None:
    closed = tmp_path / "closed.properties"
    text = Path(properties("ignite")).read_text()
    closed.write_text(re.sub(r"(?m)(addresses=).*", rf"\g<1>127.0.0.1:{free_port()}", text))
    unknown = tmp_path / "unknown.properties"
    unknown.write_text("colour=green\n")
    cases = {
        closed: "Cannot connect to Ignite",
        unknown: "Cannot tell the store",
        tmp_path / "absent.properties": "The client properties file .* does not exist",
    }

    for path, sentence in cases.items():
        with refused(sentence):
            spark.read.format("grid").option("client.properties", str(path)).load("t").collect()
        catalog = unique()
        spark.conf.set(f"spark.sql.catalog.{catalog}", "io.gridbridge.spark.GridCatalog")
        spark.conf.set(f"spark.sql.catalog.{catalog}.client.properties", str(path))
        with refused(sentence):
            spark.sql(f"SELECT * FROM {catalog}.t").collect()


@pytest.mark.classic
@pytest.mark.parametrize("table", ["accumulo"], indirect=True)
def test_mistakes_with_the_hadoop_formats(table: Table) -> None:
    with refused(f".*{table.name}.* does not exist"):
        load(table)
    with refused(f".*{table.name}.* does not exist"):
        save(table, [], **{"write.create.table": "false"})
