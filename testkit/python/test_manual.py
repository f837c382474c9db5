"""Runs the manual's Python, as it stands on its page."""

import re
from typing import Any

import pytest
from pyspark.sql import SparkSession

from grids import ROOT, rows

SNIPPET = re.compile(r"```python\n(.*?)```", re.DOTALL)
PAGE = ROOT / "docs/python.md"


def test_no_other_page_has_python() -> None:
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]

    assert [page for page in pages if SNIPPET.search(page.read_text())] == [PAGE]


@pytest.mark.classic
def test_the_snippets_run_in_order(spark: SparkSession, capsys: pytest.CaptureFixture[str]) -> None:
    for table in ("people", "cells", "in_sql"):
        spark.sql(f"DROP TABLE IF EXISTS accumulo.{table}")
    names: dict[str, Any] = {"spark": spark, "sc": spark.sparkContext}

    for snippet in SNIPPET.findall(PAGE.read_text()):
        exec(snippet, names)

    assert rows(names["named"]) == [(1, "tea", "Ada L."), (7, "jam", None)]
    assert rows(spark.table("grid.in_sql")) == [(1, "tea", "Ada L.")]
    copy = spark.read.format("grid").load("cells", **names["grid"])
    assert [cell[-1] for cell in rows(copy.where("family = 'name'"))] == [b"Ada L.", b"Bo"]
    assert re.search(r"(?m)^.*peple.* does not exist", capsys.readouterr().out)
