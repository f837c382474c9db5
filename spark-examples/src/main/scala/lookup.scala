// Fetches some rows of the table orders by their keys. Paste it into:
//   spark-shell --jars gridbridge.jar --conf spark.gridbridge.client.properties=client.properties

val orders = spark.read.format("grid").load("orders")
orders.where($"customer" === "Ada").orderBy("id").show()

val grid = io.gridbridge.spark.GridContext.of(sc)
val wanted = Seq(2, 9).toDF("id")
grid.leftJoin(wanted, "orders").orderBy("id").show()
