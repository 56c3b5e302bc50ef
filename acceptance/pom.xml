<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>acceptance</artifactId>
  <description>Tests that drive ./soundtoll as an operator does, against real servers and clients.</description>

  <dependencies>
    <dependency><groupId>org.soundtoll</groupId><artifactId>bench</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId><artifactId>selenium-chrome-driver</artifactId><version>4.53.0</version><scope>test</scope>
    </dependency>
    <dependency><groupId>io.swagger.parser.v3</groupId><artifactId>swagger-parser-v3</artifactId><version>2.1.49</version><scope>test</scope></dependency>
  </dependencies>
</project>
