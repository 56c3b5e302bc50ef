<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.soundtoll</groupId><artifactId>soundtoll</artifactId><version>1.0.0</version></parent>
  <artifactId>fingerprint</artifactId>
  <description>Audio bytes to 44.1 kHz PCM to HiFP2.0 bits.</description>

  <dependencies>
    <dependency><groupId>javazoom</groupId><artifactId>jlayer</artifactId><version>1.0.1</version></dependency>
    <dependency><groupId>org.jflac</groupId><artifactId>jflac-codec</artifactId><version>1.5.2</version></dependency>
    <dependency><groupId>org.jcraft</groupId><artifactId>jorbis</artifactId><version>0.0.17</version></dependency>
    <dependency><groupId>io.github.jaredmdobson</groupId><artifactId>concentus</artifactId><version>1.0.2</version></dependency>
    <dependency><groupId>net.jthink</groupId><artifactId>jaudiotagger</artifactId><version>3.0.1</version></dependency>
    <dependency><groupId>org.bytedeco</groupId><artifactId>ffmpeg</artifactId><version>7.1.1-1.5.12</version></dependency>
  </dependencies>
</project>
