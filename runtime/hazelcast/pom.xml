<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gridbridge</groupId>
    <artifactId>gridbridge-runtime</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>gridbridge-hazelcast-runtime</artifactId>
  <description>All that a Spark or Hadoop job needs for Hazelcast, in one jar.</description>

  <dependencies>
    <dependency>
      <groupId>io.gridbridge</groupId>
      <artifactId>gridbridge-hazelcast</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
