"""The sandboxes that scripts/pyspark has started, as the tests reach them."""

import os
import socket
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession

ROOT = Path(__file__).resolve().parents[2]
TABLE_STORES = ["accumulo", "hazelcast", "ignite", "infinispan"]


def properties(store: str) -> str:
    return str(Path(os.environ["GRIDBRIDGE_SANDBOXES"], store, "client.properties"))


def unique() -> str:
    return "t" + uuid.uuid4().hex[:12]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def rows(frame: DataFrame) -> list[tuple[Any, ...]]:
    """All rows, in the order of their first column."""
    return sorted((tuple(row) for row in frame.collect()), key=lambda row: row[0])


@dataclass
class Table:
    """A fresh name in one store, whose catalog is named after the store."""

    spark: SparkSession
    store: str
    name: str

    def __str__(self) -> str:
        return f"{self.store}.{self.name}"

    @property
    def options(self) -> dict[str, Any]:
        return {"client.properties": properties(self.store), "table": self.name}

    def sibling(self) -> "Table":
        return Table(self.spark, self.store, unique())

    def create(self, columns: str, values: str = "") -> None:
        self.spark.sql(f"CREATE TABLE {self} ({columns}) TBLPROPERTIES ('key' = 'id')")
        if values:
            self.spark.sql(f"INSERT INTO {self} VALUES {values}")

    def read(self, **more: Any) -> DataFrame:
        return self.spark.read.format("grid").options(**self.options, **more).load()

    def rows(self) -> list[tuple[Any, ...]]:
        return rows(self.spark.table(str(self)))
