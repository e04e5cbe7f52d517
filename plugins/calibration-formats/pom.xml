<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-calibration-formats</artifactId>
  <description>Reads the calibration files of other tools, and Loupe's own</description>

  <properties>
    <plugin.id>calibration-formats</plugin.id>
    <plugin.splitFrom>io</plugin.splitFrom>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-cameras</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
