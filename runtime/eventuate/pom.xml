<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gridbridge</groupId>
    <artifactId>gridbridge-runtime</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>gridbridge-eventuate-runtime</artifactId>
  <description>All that a Spark or Hadoop job needs for Eventuate, in one jar.</description>

  <dependencies>
    <dependency>
      <groupId>io.gridbridge</groupId>
      <artifactId>gridbridge-eventuate</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For Cassandra's driver, which the thin artifact leaves to use Spark's. -->
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.15.2</version>
    </dependency>
  </dependencies>
</project>
