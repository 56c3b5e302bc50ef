<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>licensing</artifactId>
  <description>Tracks' terms, subscribers, the ledger, notices and their delivery.</description>

  <dependencies>
    <dependency><groupId>org.xerial</groupId><artifactId>sqlite-jdbc</artifactId><version>3.54.1.0</version></dependency>
    <dependency><groupId>org.flywaydb</groupId><artifactId>flyway-core</artifactId><version>13.13.0</version></dependency>
    <dependency><groupId>org.flywaydb</groupId><artifactId>flyway-database-postgresql</artifactId><version>13.13.0</version></dependency>
    <dependency><groupId>org.postgresql</groupId><artifactId>postgresql</artifactId><version>42.7.15</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-csv</artifactId><version>1.14.1</version></dependency>
    <dependency><groupId>com.github.albfernandez</groupId><artifactId>juniversalchardet</artifactId><version>2.5.2</version></dependency>
    <dependency><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-databind</artifactId></dependency>
    <dependency><groupId>org.eclipse.angus</groupId><artifactId>angus-mail</artifactId><version>2.0.5</version></dependency>
    <dependency><groupId>com.samskivert</groupId><artifactId>jmustache</artifactId><version>1.16</version></dependency>
    <dependency><groupId>org.aaa4j.radius</groupId><artifactId>aaa4j-radius-core</artifactId><version>0.4.0</version></dependency>
    <dependency><groupId>com.standardwebhooks</groupId><artifactId>standardwebhooks</artifactId><version>1.3.0</version><scope>test</scope></dependency>
    <dependency><groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>1.6.8</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The tests of the books once more, on PostgreSQL. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>postgresql</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <excludes>
                <exclude>ManifestTest</exclude>
                <exclude>ReportReaderTest</exclude>
              </excludes>
              <excludedGroups>sqlite</excludedGroups>
              <reportNameSuffix>postgresql</reportNameSuffix>
              <systemPropertyVariables><soundtoll.postgresql>true</soundtoll.postgresql></systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
