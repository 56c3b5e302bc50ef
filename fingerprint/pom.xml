<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>fingerprint</artifactId>
  <description>Audio bytes to 44.1 kHz PCM to HiFP2.0 bits.</description>

  <properties>
    <native.platform>linux-x86_64</native.platform>
  </properties>

  <dependencies>
    <dependency><groupId>net.jthink</groupId><artifactId>jaudiotagger</artifactId><version>3.0.1</version></dependency>
    <dependency><groupId>org.bytedeco</groupId><artifactId>ffmpeg</artifactId><version>7.1.1-1.5.12</version></dependency>
    <dependency><groupId>org.bytedeco</groupId><artifactId>ffmpeg</artifactId><version>7.1.1-1.5.12</version><classifier>${native.platform}</classifier></dependency>
    <dependency><groupId>org.bytedeco</groupId><artifactId>javacpp</artifactId><version>1.5.12</version><classifier>${native.platform}</classifier></dependency>
    <dependency><groupId>org.gagravarr</groupId><artifactId>vorbis-java-core</artifactId><version>0.8</version></dependency>
    <dependency><groupId>com.code-intelligence</groupId><artifactId>jazzer</artifactId></dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>linux-arm64</id>
      <activation><os><name>linux</name><arch>aarch64</arch></os></activation>
      <properties><native.platform>linux-arm64</native.platform></properties>
    </profile>
  </profiles>
</project>
