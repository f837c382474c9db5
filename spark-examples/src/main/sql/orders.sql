-- Creates the table orders, changes it, and queries it. Run it with:
--   spark-sql --jars gridbridge.jar -f orders.sql \
--     --conf spark.sql.catalog.grid=io.gridbridge.spark.GridCatalog \
--     --conf spark.sql.catalog.grid.client.properties=client.properties

CREATE TABLE grid.orders (id INT, customer STRING, cents INT) TBLPROPERTIES ('key' = 'id');

INSERT INTO grid.orders VALUES (1, 'Ada', 450), (2, 'Bo', 1200), (3, 'Ada', 300);

UPDATE grid.orders SET cents = cents - 200 WHERE id = 2;

SELECT customer, sum(cents) FROM grid.orders GROUP BY customer ORDER BY customer;
