"""One Spark for the whole run, with the shaded jar under --jars and executors in their own JVMs."""

import os
import shlex
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

import pyspark
import pytest
from pyspark.sql import SparkSession

from grids import ROOT, TABLE_STORES, Table, free_port, properties, unique

QUICK_START = (
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC"
    " -Dinfinispan.server.channel.epoll=false"
)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--connect", action="store_true", help="run through Spark Connect")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Spark Connect has no SparkContext. It changes nothing below Spark, so two stores do."""
    if config.getoption("connect"):
        left_out = [
            item
            for item in items
            if item.get_closest_marker("classic")
            or item.name.endswith(("[ignite]", "[infinispan]"))
        ]
        config.hook.pytest_deselected(items=left_out)
        items[:] = [item for item in items if item not in left_out]


def submit_arguments() -> list[str]:
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.extraJavaOptions": QUICK_START,
        "spark.executor.extraJavaOptions": QUICK_START,
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.master.rest.enabled": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.locality.wait": "0",
        "spark.task.maxFailures": "1",
    }
    for store in (*TABLE_STORES, "eventuate"):
        settings[f"spark.sql.catalog.{store}"] = "io.gridbridge.spark.GridCatalog"
        settings[f"spark.sql.catalog.{store}.client.properties"] = properties(store)
    return [
        *("--master", "local-cluster[2,1,1024]"),
        *("--jars", str(ROOT / "spark-examples/target/gridbridge.jar")),
        *("--files", "client.properties"),
        *(word for name, value in settings.items() for word in ("--conf", f"{name}={value}")),
    ]


@contextmanager
def connect_server(home: Path) -> Iterator[str]:
    port = free_port()
    server = subprocess.Popen(
        [
            home / "bin/spark-submit",
            *submit_arguments(),
            *("--conf", "spark.connect.grpc.binding.address=127.0.0.1"),
            *("--conf", f"spark.connect.grpc.binding.port={port}"),
            *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer"),
            "spark-internal",
        ]
    )
    try:
        deadline = time.monotonic() + 300
        while not listens(port):
            assert server.poll() is None, "Spark Connect's server ended"
            assert time.monotonic() < deadline, "Spark Connect's server did not start"
            time.sleep(0.2)
        yield f"sc://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="session")
def spark(
    pytestconfig: pytest.Config, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[SparkSession]:
    # Workers keep their copies of the jar under Spark's home, so the run gets a home of its own.
    home = tmp_path_factory.mktemp("spark")
    for part in ("bin", "jars", "python"):
        (home / part).symlink_to(Path(pyspark.__file__).parent / part)
    shutil.copy(properties("accumulo"), home)
    for store in (*TABLE_STORES, "eventuate"):
        shutil.copy(properties(store), home / f"{store}.properties")
    os.environ.update(
        SPARK_HOME=str(home),
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_SCALA_VERSION="2.12" if pyspark.__version__ < "4" else "2.13",
        PYSPARK_PYTHON=sys.executable,
        PYSPARK_SUBMIT_ARGS=shlex.join([*submit_arguments(), "pyspark-shell"]),
    )
    with chdir(home):
        if pytestconfig.getoption("connect"):
            with connect_server(home) as address:
                session = SparkSession.builder.remote(address).getOrCreate()
                yield session
                session.stop()
        else:
            session = SparkSession.builder.getOrCreate()
            yield session
            session.stop()
    shutil.rmtree(home)


@pytest.fixture(params=TABLE_STORES)
def table(spark: SparkSession, request: pytest.FixtureRequest) -> Table:
    """On each store in turn, unless the test names some."""
    return Table(spark, request.param, unique())


@pytest.fixture(scope="session")
def accumulo(spark: SparkSession) -> Iterator[Any]:
    """Accumulo's own client, whose user may see the labels a and b."""
    jvm: Any = spark.sparkContext._jvm
    core = jvm.org.apache.accumulo.core
    client = getattr(core.client.Accumulo.newClient(), "from")(properties("accumulo")).build()
    labels = core.security.Authorizations(b"a,b")
    client.securityOperations().changeUserAuthorizations(client.whoami(), labels)
    yield client
    client.close()
