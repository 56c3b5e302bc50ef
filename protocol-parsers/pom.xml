<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>protocol-parsers</artifactId>
  <description>Packets to transfers: link layers, TCP, HTTP, mail and the other carriers.</description>

  <dependencies>
    <dependency><groupId>io.netty</groupId><artifactId>netty-transport</artifactId></dependency>
    <!-- For its HPACK decoder. -->
    <dependency><groupId>io.netty</groupId><artifactId>netty-codec-http2</artifactId></dependency>
    <!-- Both are pure Java: no native code parses traffic. -->
    <dependency><groupId>org.brotli</groupId><artifactId>dec</artifactId><version>0.1.2</version></dependency>
    <dependency><groupId>io.airlift</groupId><artifactId>aircompressor</artifactId><version>2.0.3</version></dependency>
    <dependency><groupId>com.code-intelligence</groupId><artifactId>jazzer</artifactId></dependency>
    <!-- So that a failing test or fuzzer shows where a parser threw. -->
    <dependency><groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>1.6.8</version><scope>test</scope></dependency>
  </dependencies>
</project>
