<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>config</artifactId>
  <description>Binds one YAML file onto each module's options.</description>

  <dependencies>
    <dependency><groupId>org.soundtoll</groupId><artifactId>protocol-parsers</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.soundtoll</groupId><artifactId>search</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.soundtoll</groupId><artifactId>licensing</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.soundtoll</groupId><artifactId>cluster</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-databind</artifactId></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-text</artifactId><version>1.15.0</version></dependency>
    <dependency><groupId>com.fasterxml.jackson.dataformat</groupId><artifactId>jackson-dataformat-yaml</artifactId></dependency>
  </dependencies>
</project>
