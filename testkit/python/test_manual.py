"""Runs the manual's Python and its SQL examples, as they stand on their pages."""

import re
from collections.abc import Iterator
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

from grids import ROOT, TABLE_STORES

BLOCK = re.compile(r"```(python|sql example|text)\n(.*?)```", re.DOTALL)
PAGES = [
    page
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
    if BLOCK.search(page.read_text())
]


@pytest.fixture
def session(spark: SparkSession) -> Iterator[SparkSession]:
    """One without the views, settings and tables of other pages."""

    def tables() -> set[str]:
        return {
            f"{store}.`{table.tableName}`"
            for store in TABLE_STORES
            for table in spark.sql(f"SHOW TABLES IN {store}").collect()
            if not table.isTemporary
        }

    before = tables()
    yield spark.newSession()
    for table in tables() - before:
        spark.sql(f"DROP TABLE {table}")
    spark.sql("DROP TABLE IF EXISTS eventuate.doors")


@pytest.mark.classic
@pytest.mark.usefixtures("accumulo")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_prints_what_it_says(
    session: SparkSession, page: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    names = {"spark": session, "sc": session.sparkContext}
    blocks = BLOCK.findall(page.read_text())
    assert [kind == "text" for kind, _ in blocks] == [False, True] * (len(blocks) // 2)

    for (kind, code), (_, printed) in zip(blocks[::2], blocks[1::2], strict=True):
        if kind == "python":
            exec(code, names)
        else:
            session.conf.set("spark.sql.catalog.grid", "io.gridbridge.spark.GridCatalog")
            session.conf.set("spark.sql.catalog.grid.client.properties", "client.properties")
            results = [session.sql(statement) for statement in code.split(";")[:-1]]
            results[-1].show()
        assert printed.strip() in capsys.readouterr().out
