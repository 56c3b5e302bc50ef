<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>search</artifactId>
  <description>The tiered Staged LSH index, its files, and the decision that audio is a track.</description>

  <dependencies>
    <dependency><groupId>org.soundtoll</groupId><artifactId>fingerprint</artifactId><version>${project.version}</version></dependency>
  </dependencies>
</project>
