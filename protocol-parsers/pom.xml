<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>protocol-parsers</artifactId>
  <description>Packets to transfers: link layers, TCP, HTTP, mail and the other carriers.</description>

  <dependencies>
    <dependency><groupId>io.netty</groupId><artifactId>netty-transport</artifactId></dependency>
  </dependencies>
</project>
