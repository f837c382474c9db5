"""Statements and the catalog, on each store that has tables."""

import time
from datetime import date
from decimal import Decimal
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import Row

from grids import Table, rows, unique


def test_delete_update_and_merge_change_only_their_rows(table: Table) -> None:
    table.create("id BIGINT, n INT", "(1, 10), (2, 20), (3, 30), (4, 40), (5, 50)")

    table.spark.sql(f"DELETE FROM {table} WHERE id = 5")
    table.spark.sql(f"UPDATE {table} SET id = id + 1, n = n + 1 WHERE n >= 30")
    assert table.rows() == [(1, 10), (2, 20), (4, 31), (5, 41)]
    table.spark.sql(f"""
        MERGE INTO {table} t USING (VALUES (1, 0), (2, 7), (9, 90) AS v(id, n)) s ON t.id = s.id
        WHEN MATCHED AND s.n = 0 THEN DELETE
        WHEN MATCHED THEN UPDATE SET id = s.n, n = t.n + s.n
        WHEN NOT MATCHED THEN INSERT *""")
    assert table.rows() == [(4, 31), (5, 41), (7, 27), (9, 90)]


def test_an_altered_table_keeps_its_rows_and_forgets_a_dropped_column(table: Table) -> None:
    table.create("id BIGINT, n INT, note STRING, gone STRING", "(1, 10, 'a', 'old')")

    for change in (
        "DROP COLUMN gone",
        "ADD COLUMN gone STRING",
        "RENAME COLUMN note TO remark",
        "ALTER COLUMN n TYPE BIGINT",
    ):
        table.spark.sql(f"ALTER TABLE {table} {change}")
    table.spark.sql(f"INSERT INTO {table} VALUES (2, {2**40}, 'b', 'new')")

    assert table.read().columns == ["id", "n", "remark", "gone"]
    assert table.rows() == [(1, 10, "a", None), (2, 2**40, "b", "new")]


def test_nested_values_round_trip(table: Table) -> None:
    schema = (
        "id BIGINT, tags ARRAY<STRING>, parts MAP<STRING, ARRAY<STRUCT<p DECIMAL(5,2), d DATE>>>"
    )
    given = [
        (1, ["a", None], {"x": [Row(p=Decimal("1.50"), d=date(2020, 2, 29)), None], "y": []}),
        (2, [], {}),
        (3, None, None),
    ]

    frame = table.spark.createDataFrame(given, schema)
    frame.write.format("grid").save(mode="append", key="id", **table.options)

    assert table.rows() == given


def test_show_create_table_can_be_run_again(table: Table) -> None:
    table.create("id BIGINT, name STRING NOT NULL COMMENT 'in full', tags ARRAY<INT>")
    show = f"SHOW CREATE TABLE {table}"
    [(statement,)] = rows(table.spark.sql(show))

    table.spark.sql(f"DROP TABLE {table}")
    table.spark.sql(statement)

    assert "name STRING NOT NULL COMMENT 'in full'" in statement
    assert rows(table.spark.sql(show)) == [(statement,)]


@pytest.mark.skipif(pyspark.__version__ < "4.1", reason="PRIMARY KEY needs Spark 4.1")
def test_a_primary_key_is_the_key(table: Table) -> None:
    table.spark.sql(f"CREATE TABLE {table} (name STRING, id BIGINT, PRIMARY KEY (id))")

    table.spark.sql(f"INSERT INTO {table} VALUES ('old', 1)")
    table.spark.sql(f"INSERT INTO {table} VALUES ('new', 1)")

    assert table.rows() == [("new", 1)]


def test_a_stream_creates_and_fills_a_table(table: Table, tmp_path: Path) -> None:
    (tmp_path / "in").mkdir()
    (tmp_path / "in/people.csv").write_text("1,Ada\n2,Bo\n")
    people = table.spark.readStream.csv(str(tmp_path / "in"), "id BIGINT, name STRING")

    writer = people.writeStream.trigger(availableNow=True)
    query = writer.toTable(str(table), key="id", checkpointLocation=str(tmp_path / "checkpoint"))

    assert query.awaitTermination(300)
    assert table.rows() == [(1, "Ada"), (2, "Bo")]


@pytest.mark.parametrize("table", ["hazelcast", "ignite", "infinispan"], indirect=True)
def test_the_companion_table_streams_changes(table: Table) -> None:
    table.create("id BIGINT, name STRING", "(1, 'Ada')")
    changes = table.spark.readStream.option("stream.start", "contents").table(f"{table}.changes")
    seen = unique()
    named = changes.selectExpr("kind", "key", "value.name")
    query = named.writeStream.format("memory").queryName(seen).start()

    def wait_for(count: int) -> None:
        deadline = time.monotonic() + 120
        while len(table.spark.table(seen).collect()) < count:
            assert not query.awaitTermination(1)
            assert time.monotonic() < deadline

    try:
        wait_for(1)
        table.spark.sql(f"DELETE FROM {table} WHERE id = 1")
        wait_for(2)
    finally:
        query.stop()
    assert rows(table.spark.table(seen)) == [("created", 1, "Ada"), ("removed", 1, None)]
