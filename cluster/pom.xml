<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>cluster</artifactId>
  <description>The cold tier across machines, on Apache Ignite.</description>

  <properties>
    <ignite.version>2.18.0</ignite.version>
  </properties>

  <dependencies>
    <dependency><groupId>org.soundtoll</groupId><artifactId>search</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.apache.ignite</groupId><artifactId>ignite-core</artifactId><version>${ignite.version}</version></dependency>
    <dependency><groupId>org.apache.ignite</groupId><artifactId>ignite-slf4j</artifactId><version>${ignite.version}</version></dependency>
  </dependencies>
</project>
