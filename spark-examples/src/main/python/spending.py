"""Adds up the table orders by customer, into the table spending. Run it with:

spark-submit --jars gridbridge.jar spending.py client.properties
"""

import sys

from pyspark.sql import SparkSession, functions


def main(client_properties: str) -> None:
    spark = SparkSession.builder.getOrCreate()
    grid = {"client.properties": client_properties}

    orders = spark.read.format("grid").options(**grid).load("orders")
    spending = orders.groupBy("customer").agg(functions.sum("cents").alias("cents"))
    spending.write.format("grid").options(**grid).save("spending", mode="overwrite", key="customer")

    spark.read.format("grid").options(**grid).load("spending").orderBy("customer").show()


if __name__ == "__main__":
    main(sys.argv[1])
