"""Look-up joins, asked for by the reader's options."""

from pathlib import Path
from typing import Any

import pyspark
import pytest
from pyspark.errors import UnsupportedOperationException
from pyspark.sql import DataFrame

from grids import Table, rows, unique


def joined(table: Table, left: DataFrame, **more: Any) -> DataFrame:
    view = unique()
    left.createTempView(view)
    return table.read(**{"join.rows": view}, **more)


def test_a_view_is_joined_by_its_keys(table: Table) -> None:
    table.create("id BIGINT, name STRING", "(1, 'Ada'), (2, 'Bo'), (3, 'Cy')")
    orders = table.spark.sql("VALUES ('a', 1), ('b', 1), ('c', 9), ('d', NULL) AS t(item, id)")

    assert rows(joined(table, orders)) == [("a", 1, "Ada"), ("b", 1, "Ada")]
    assert rows(joined(table, orders.repartition(2), **{"join.type": "left"})) == [
        ("a", 1, "Ada"),
        ("b", 1, "Ada"),
        ("c", 9, None),
        ("d", None, None),
    ]


@pytest.mark.parametrize("table", ["hazelcast"], indirect=True)
def test_a_join_that_overwrites_its_own_table_sees_the_old_rows(table: Table) -> None:
    table.create("id BIGINT, n INT", "(1, 10), (2, 20), (3, 30)")
    kept = joined(table, table.spark.range(1, 3)).selectExpr("id", "n + 1 AS n")

    kept.write.format("grid").options(**table.options).mode("overwrite").save()

    assert table.rows() == [(1, 11), (2, 21)]
    assert rows(kept) == [(1, 12), (2, 22)]


@pytest.mark.classic
@pytest.mark.usefixtures("accumulo")
@pytest.mark.parametrize("table", ["accumulo"], indirect=True)
def test_labelled_values_on_either_side_are_not_written_without_labels(table: Table) -> None:
    public, copy = table.sibling(), table.sibling()
    public.create("id BIGINT, name STRING", "(1, 'Ada')")
    secret = table.spark.sql("SELECT 1L AS id, 100 AS pay").write.format("grid")
    secret.options(**table.options, **{"key": "id", "accumulo.visibility": "a"}).save(mode="append")
    looked_up = joined(table, table.spark.range(2))
    broadcast = table.spark.range(9).join(joined(public, table.read()).hint("broadcast"), "id")

    for leak in (looked_up, broadcast):
        with pytest.raises(UnsupportedOperationException, match="holds labelled values"):
            leak.write.format("grid").options(**copy.options, key="id").save(mode="append")
    assert not table.spark.catalog.tableExists(str(copy))


@pytest.mark.parametrize("table", ["hazelcast"], indirect=True)
def test_a_join_that_cannot_work_is_refused(table: Table) -> None:
    table.create("id BIGINT, name STRING")
    spark = table.spark
    cases = {
        "a join needs the column id": spark.sql("SELECT 1 AS other"),
        "both have a column name": spark.sql("SELECT 1 AS id, 'x' AS NAME"),
        "is a stream": spark.readStream.format("rate").load().selectExpr("value AS id"),
    }

    for sentence, left in cases.items():
        with pytest.raises(UnsupportedOperationException, match=sentence):
            joined(table, left).collect()
    with pytest.raises(UnsupportedOperationException, match=r"join\.rows does not apply"):
        spark.read.option("join.rows", "orders").table(str(table)).collect()


@pytest.mark.skipif(pyspark.__version__ < "4", reason="Spark 3.5's own catalog can keep a join")
@pytest.mark.parametrize("table", ["hazelcast"], indirect=True)
def test_a_lasting_table_does_not_pass_over_the_join(table: Table) -> None:
    table.create("id BIGINT, name STRING")
    spark = table.spark
    lasting, view = unique(), unique()
    spark.range(1).createTempView(view)
    options = ", ".join(f"{name} '{value}'" for name, value in table.options.items())
    spark.sql(f"CREATE TABLE {lasting} USING grid OPTIONS ({options}, join.rows '{view}')")
    with pytest.raises(UnsupportedOperationException, match=r"join\.rows does not apply"):
        spark.table(lasting).collect()


@pytest.mark.classic
@pytest.mark.parametrize("table", ["hazelcast"], indirect=True)
def test_a_stream_is_joined_batch_by_batch(table: Table, tmp_path: Path) -> None:
    table.create("id BIGINT, name STRING", "(1, 'Ada'), (2, 'Bo')")
    (tmp_path / "ids.csv").write_text("2\n3\n")
    seen = []

    def join(batch: DataFrame, number: int) -> None:
        seen.extend(rows(joined(Table(batch.sparkSession, table.store, table.name), batch)))

    ids = table.spark.readStream.csv(str(tmp_path), "id BIGINT")
    assert (
        ids.writeStream.foreachBatch(join).trigger(availableNow=True).start().awaitTermination(300)
    )
    assert seen == [(2, "Bo")]
