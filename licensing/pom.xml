<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>licensing</artifactId>
  <description>Tracks' terms, subscribers, the ledger, notices and their delivery.</description>

  <dependencies>
  </dependencies>
</project>
