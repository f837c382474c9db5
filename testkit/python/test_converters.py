"""RDDs of the Hadoop formats, through the shipped converters."""

from typing import Any

import pytest
from py4j.protocol import Py4JJavaError
from pyspark import RDD
from pyspark.sql import SparkSession

from grids import Table, rows, unique

pytestmark = pytest.mark.classic
CONVERTERS = "io.gridbridge.spark.python."
EVERY_BYTE = bytes(range(256))
Pair = tuple[Any, Any]


def settings(side: str, options: dict[str, Any]) -> dict[str, str]:
    return {f"gridbridge.{side}.{name}": value for name, value in options.items()}


def load(table: Table, **options: str) -> RDD[Pair]:
    if table.store != "eventuate":
        options["read.splits.per.server"] = "1"
    return table.spark.sparkContext.newAPIHadoopRDD(
        "io.gridbridge.mapreduce.GridInputFormat",
        "java.lang.Object",
        "java.lang.Object",
        CONVERTERS + "ToPython",
        CONVERTERS + "ToPython",
        settings("input", table.options | options),
    )


def save(table: Table, pairs: Any, converter: str = "FromPython", **options: str) -> None:
    rdd = pairs if isinstance(pairs, RDD) else table.spark.sparkContext.parallelize(pairs, 1)
    rdd.saveAsNewAPIHadoopDataset(
        {"mapreduce.job.outputformat.class": "io.gridbridge.mapreduce.GridOutputFormat"}
        | settings("output", table.options | {"write.create.table": "true"} | options),
        CONVERTERS + converter,
        CONVERTERS + converter,
    )


def scan(accumulo: Any, table: Table) -> list[Pair]:
    cells = []
    for cell in accumulo.createScanner(table.name).iterator():
        key = cell.getKey()
        parts = [
            getattr(key, f"get{part}Data")().toArray()
            for part in ("Row", "ColumnFamily", "ColumnQualifier", "ColumnVisibility")
        ]
        cells.append(((*parts, key.getTimestamp()), cell.getValue().get()))
    return cells


@pytest.mark.parametrize("table", ["accumulo"], indirect=True)
def test_cells_keep_their_bytes_labels_and_timestamps(table: Table, accumulo: Any) -> None:
    cells = [
        ((b"\x00", b"", b"", b"", 1), b""),
        ((b"\xff\xfe", b"f\x80", EVERY_BYTE, b"a|b", 2**53 + 1), EVERY_BYTE),
    ]
    copy = table.sibling()

    save(table, cells)
    save(copy, load(table))

    assert scan(accumulo, copy) == cells
    assert load(copy).collectAsMap() == dict(cells)
    whole_rows = load(copy, **{"accumulo.rows": "true"}).collect()
    assert sorted(whole_rows) == [(key[0], [(key, value)]) for key, value in cells]


@pytest.mark.parametrize("table", ["accumulo"], indirect=True)
def test_a_cell_may_be_short_text_and_is_removed_by_its_key(table: Table, accumulo: Any) -> None:
    save(table, [(("é", "f", "q"), "ü"), (("gone", "f", "q", "a"), "x")])
    save(table, [(("gone", "f", "q", "a"), None)], **{"write.operation": "remove"})

    [(key, value)] = scan(accumulo, table)
    assert (key[:4], value) == (("é".encode(), b"f", b"q", b""), "ü".encode())
    assert key[4] < 2**62
    with pytest.raises(Py4JJavaError, match=r"A cell's key is \(row, family, qualifier\)"):
        save(table, [("row", "value")])


@pytest.mark.parametrize("table", ["hazelcast", "ignite", "infinispan"], indirect=True)
def test_entries_keep_their_values(table: Table) -> None:
    entries = {1: "é", 2**40: EVERY_BYTE, 3: 0.1, 4: True, 5: -(2**63)}

    save(table, list(entries.items()))

    assert load(table).collectAsMap() == entries


@pytest.mark.parametrize("table", ["hazelcast"], indirect=True)
def test_the_converter_picks_the_width_of_numbers(table: Table) -> None:
    narrow = table.sibling()

    save(table, [(1, 0.5)])
    save(narrow, [(1, 0.5)], "FromPython32")

    assert table.read().dtypes == [("key", "bigint"), ("value", "double")]
    assert narrow.read().dtypes == [("key", "int"), ("value", "float")]
    with pytest.raises(Py4JJavaError, match="does not fit 32 bits"):
        save(narrow, [(2**31, 0.5)], "FromPython32")
    assert rows(narrow.read()) == [(1, 0.5)]


@pytest.mark.parametrize("table", ["hazelcast", "ignite"], indirect=True)
def test_containers_and_records_arrive_as_pythons_own(table: Table) -> None:
    nested = {"list": [1, None, b"\xff"], "set": {"a"}, "tuple": (1, "b")}
    records = table.sibling()

    save(table, [("k", nested)])
    records.create("id BIGINT, name STRING, n INT", "(1, 'Ada', 7)")

    assert load(table).collect() == [("k", nested)]
    options = {"ignite.keep.binary": "true"} if table.store == "ignite" else {}
    [(key, record)] = load(records, **options).collect()
    fields = {name.lower(): value for name, value in record.items()}
    assert (key, fields["name"], fields["n"]) == (1, "Ada", 7)


def test_events_are_appended_and_copied_whole(spark: SparkSession) -> None:
    log = Table(spark, "eventuate", unique())
    copy = log.sibling()
    event = {
        "payload": EVERY_BYTE,
        "serializer_id": 77,
        "manifest": "m",
        "string_manifest": True,
        "emitter_id": "e",
        "emitter_aggregate_id": "a",
        "destination_aggregate_ids": ["x", "y"],
        "system_timestamp": 5,
        "delivery_id": "d",
        "persist_on_event_sequence_nr": 3,
        "persist_on_event_id": {"process_id": "p", "sequence_nr": 3},
    }

    save(log, [(None, b"bare"), (None, event)], **{"write.operation": "add"})
    save(copy, load(log))

    originals = load(log).collectAsMap()
    assert originals[1]["payload"] == b"bare"
    assert event.items() <= originals[2].items()
    assert load(copy).collectAsMap() == {
        number: fields | {"local_log_id": copy.name} for number, fields in originals.items()
    }
    with pytest.raises(Py4JJavaError, match=r"An event has no fields \[emiter_id\]"):
        save(log, [(None, {"payload": b"", "emiter_id": "e"})], **{"write.operation": "add"})
